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
    low = least(low, grid_points[i]);
    high = greatest(high, grid_points[i]);
  }
  return {grid->point(low), grid->point(high)};
}

bool Sheet::can_go_on(const Block& block, const Track& next) const {
  // Longer blocks make searches scan more; shorter ones make the tree cost more to build than a few searches save.
  if (next.first < block.last || next.last - block.first > max_track_length) return false;
  if (next.first == block.last) return true;
  // The next piece may turn a corner and take a polygon's inside into the box, which must then be too small for many
  // others to nest in.
  constexpr std::int64_t small = 1 << 17;
  return grid && next.first == block.last + 1 && grid_points[next.first] == grid_points[block.last] &&
         within(grid_points[block.first], grid_points[next.first], small) && within(grid_points[block.first], grid_points[next.last], small);
}

const Sheet::Index& Sheet::index() const {
  std::call_once(indexed_, [this] {
    const std::vector<Block>& blocks = index_.blocks =
        parallel_collect<Block>(tracks.size(), 8192, [&](std::size_t k, std::vector<Block>& out) {
          if (out.empty() || !can_go_on(out.back(), tracks[k])) out.push_back({static_cast<std::uint32_t>(k), tracks[k].first, 0});
          out.back().last = tracks[k].last;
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
