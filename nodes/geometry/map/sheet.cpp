#include "nodes/geometry/map/sheet.hpp"

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::map {

Box Sheet::bounds(std::uint32_t first, std::uint32_t last) const {
  if (!grid) {
    Box box;
    for (std::uint32_t i = first; i <= last; ++i) box.add(exact_points[i]);
    return box;
  }
  GridPoint low = grid_points[first], high = low;
  for (std::uint32_t i = first + 1; i <= last; ++i) {
    low = {std::min(low.x, grid_points[i].x), std::min(low.y, grid_points[i].y)};
    high = {std::max(high.x, grid_points[i].x), std::max(high.y, grid_points[i].y)};
  }
  return {grid->point(low), grid->point(high)};
}

const Sheet::Index& Sheet::index() const {
  std::call_once(indexed_, [this] {
    // Longer blocks make searches scan more; shorter ones make the tree cost more to build than a few searches save.
    constexpr std::uint32_t block_length = max_track_length;
    const std::vector<Block>& blocks = index_.blocks =
        parallel_collect<Block>(tracks.size(), 8192, [&](std::size_t track, std::vector<Block>& out) {
          for (std::uint32_t i = tracks[track].first; i < tracks[track].last; i = out.back().last) {
            if (out.empty() || out.back().last != i || i - out.back().first == block_length)
              out.push_back({static_cast<std::uint32_t>(track), i, i});
            out.back().last = std::min(tracks[track].last, out.back().first + block_length);
          }
        });
    Buffer<Box> boxes(blocks.size());
    parallel_for(blocks.size(), 1024, [&](std::size_t k) { boxes[k] = bounds(blocks[k].first, blocks[k].last); });
    index_.tree = SlantTree(boxes, [&](std::uint32_t k) {
      Capsule capsule = Capsule::around(blocks[k].first, blocks[k].last,
                                        [&](std::size_t i) { return point(static_cast<std::uint32_t>(i)); });
      // An exact stretch may be a quarter of a circle, which bulges by under a quarter of its chord.
      if (!grid) capsule.radius += distance(boxes[k].min, boxes[k].max) / 4;
      return capsule;
    });
  });
  return index_;
}

}  // namespace planeflow::geometry::map
