#include "nodes/geometry/map/sheet.hpp"

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry {

const Sheet::Index& Sheet::index() const {
  std::call_once(indexed_, [this] {
    // Longer blocks make searches scan more; shorter ones make the tree cost more to build than a few searches save.
    constexpr std::uint32_t block_length = 16;
    std::vector<Block>& blocks = index_.blocks;
    blocks.clear();
    for (std::uint32_t span = 0; span < spans.size(); ++span) {
      for (std::uint32_t i = spans[span].first; i < spans[span].last; i = blocks.back().last) {
        if (blocks.empty() || blocks.back().last != i || i - blocks.back().first == block_length) {
          blocks.push_back({span, i, i});
        }
        blocks.back().last = std::min(spans[span].last, blocks.back().first + block_length);
      }
    }
    std::vector<Box> boxes(blocks.size());
    parallel_for(blocks.size(), 1024, [&](std::size_t number) {
      Box box;
      for (std::uint32_t i = blocks[number].first; i <= blocks[number].last; ++i) box.add(point(i));
      boxes[number] = box;
    });
    index_.tree = BoxTree(boxes);
  });
  return index_;
}

}  // namespace planeflow::geometry
