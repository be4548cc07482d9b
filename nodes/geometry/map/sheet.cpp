#include "nodes/geometry/map/sheet.hpp"

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::map {

Box Sheet::bounds(std::uint32_t first, std::uint32_t last) const {
  if (!grid) {
    Box box;
    for (std::uint32_t i = first; i <= last; ++i) box.add(exact_points[i]);
    return box;
  }
  return GridBox::around(points_of({first, last})).on(*grid);
}

bool Sheet::can_go_on(const Block& block, const Track& next) const {
  // Longer blocks make searches scan more; shorter ones make the tree cost more to build than a few searches save.
  if (next.first < block.last || next.last - block.first > max_track_length) return false;
  if (next.first == block.last) return true;
  // The next piece may turn a corner and take a polygon's inside into the box, which must then be too small for many
  // others to nest in.
  constexpr std::int64_t small = 1 << 17;
  return grid && next.first == block.last + 1 && grid_points[next.first] == grid_points[block.last] &&
         within(grid_points[block.first], grid_points[next.first], small) &&
         within(grid_points[block.first], grid_points[next.last], small);
}

double Sheet::girth_of(std::uint32_t first, std::uint32_t last, const Box& box) const {
  if (grid && last - first == 1) return 0;
  // All of a monotone block lies between its ends, and only its distance from their line is left to find.
  if (grid && box == Box::around(point(first), point(last)) && box.size() > 0) {
    const Chord axis{grid_points[first], grid_points[last]};
    const auto [low, high] = sides_of(axis, points_of({first, last}));
    return (static_cast<double>(std::max(-low, high)) / norm(real(axis.vector())) + 1) * grid->unit;
  }
  const Capsule capsule =
      Capsule::around(first, last, [&](std::size_t i) { return point(static_cast<std::uint32_t>(i)); });
  // An exact stretch may be a quarter of a circle, which bulges by under a quarter of its chord.
  return capsule.radius + (grid ? 0 : distance(box.min, box.max) / 4);
}

void Sheet::summarize() {
  constexpr std::size_t long_track = 16;  // points
  if (grid_points.size() < long_track * tracks.size()) return;
  Buffer<Summary> summaries(tracks.size());
  parallel_for(tracks.size(), 1024, [&](std::size_t k) {
    const Track& track = tracks[k];
    const GridBox own = box(track);
    summaries[k] = {sweep(track),
                    own,
                    {grid_points[track.first], grid_points[track.last]},
                    girth_of(track.first, track.last, own.on(*grid))};
  });
  summaries_ = std::move(summaries);
}

const Sheet::Index& Sheet::index() const {
  std::call_once(indexed_, [this] {
    const std::vector<Block>& blocks = index_.blocks =
        parallel_collect<Block>(tracks.size(), 8192, [&](std::size_t k, std::vector<Block>& out) {
          if (out.empty() || !summaries_.empty() || !can_go_on(out.back(), tracks[k]))
            out.push_back({static_cast<std::uint32_t>(k), tracks[k].first, 0});
          out.back().last = tracks[k].last;
        });
    Buffer<Box> boxes(blocks.size());
    parallel_for(blocks.size(), 1024, [&](std::size_t k) {
      boxes[k] = summaries_.empty() ? bounds(blocks[k].first, blocks[k].last) : summaries_[k].box.on(*grid);
    });
    index_.tree = SlantTree(boxes, [&](std::uint32_t k) {
      const auto [track, first, last] = blocks[k];
      if (summaries_.empty()) return Capsule{point(first), point(last), girth_of(first, last, boxes[k])};
      return Capsule{grid->point(summaries_[k].axis.a), grid->point(summaries_[k].axis.b), summaries_[k].girth};
    });
  });
  return index_;
}

}  // namespace planeflow::geometry::map
