#include "nodes/geometry/map/sheet.hpp"

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::map {

Box Sheet::bounds(std::uint32_t first, std::uint32_t last) const {
  if (!grid) {
    Box box;
    for (std::uint32_t i = first; i <= last; ++i) box.add(exact_points[i]);
    return box;
  }
  const auto [low, high] = GridBox::around(points_of({first, last}));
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

double Sheet::girth_of(const Block& block, const Box& box) const {
  if (grid && block.last - block.first == 1) return 0;
  // All of a monotone block lies between its ends, and only its distance from their line is left to find.
  if (grid && box == Box::around(point(block.first), point(block.last)) && box.size() > 0) {
    const Chord axis{grid_points[block.first], grid_points[block.last]};
    const auto [low, high] = sides_of(axis, points_of({block.first, block.last}));
    return (static_cast<double>(std::max(-low, high)) / norm(real(axis.vector())) + 1) * grid->unit;
  }
  const Capsule capsule = Capsule::around(block.first, block.last, [&](std::size_t i) { return point(static_cast<std::uint32_t>(i)); });
  // An exact stretch may be a quarter of a circle, which bulges by under a quarter of its chord.
  return capsule.radius + (grid ? 0 : distance(box.min, box.max) / 4);
}

const Sheet::Index& Sheet::index() const {
  std::call_once(indexed_, [this] {
    const std::vector<Block>& blocks = index_.blocks =
        parallel_collect<Block>(tracks.size(), 8192, [&](std::size_t k, std::vector<Block>& out) {
          if (out.empty() || !can_go_on(out.back(), tracks[k])) out.push_back({static_cast<std::uint32_t>(k), tracks[k].first, 0});
          out.back().last = tracks[k].last;
        });
    Buffer<Box> boxes(blocks.size());
    // Long blocks are the likely ones to need capsules, which cost least while their points are in the cache.
    Buffer<Capsule> capsules(grid && grid_points.size() > max_track_length / 2 * tracks.size() ? blocks.size() : 0);
    const auto capsule = [&](std::size_t k) { return Capsule{point(blocks[k].first), point(blocks[k].last), girth_of(blocks[k], boxes[k])}; };
    parallel_for(blocks.size(), 1024, [&](std::size_t k) {
      boxes[k] = bounds(blocks[k].first, blocks[k].last);
      if (!capsules.empty()) capsules[k] = capsule(k);
    });
    index_.tree = SlantTree(boxes, [&](std::uint32_t k) { return capsules.empty() ? capsule(k) : capsules[k]; });
  });
  return index_;
}

}  // namespace planeflow::geometry::map
