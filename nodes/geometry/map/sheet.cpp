#include "nodes/geometry/map/sheet.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"

namespace planeflow::geometry::map {

Box Sheet::bounds(std::uint32_t first, std::uint32_t last) const {
  if (!grid) {
    Box box;
    for (std::uint32_t i = first; i <= last; ++i) box.add(exact_points[i]);
    return box;
  }
  return GridBox::around(points_of({first, last})).on(*grid);
}

GridBox Sheet::loose_box(std::span<const Track> row) const {
  Track all = row.front();
  for (const Track& track : row) all = {std::min(all.first, track.first), std::max(all.last, track.last)};
  if (summaries_.empty() && all.last - all.first <= max_track_length * row.size())
    return GridBox::around(points_of(all));
  GridBox around = box(row.front());
  for (const Track& track : row) around = {least(around.low, box(track).low), greatest(around.high, box(track).high)};
  return around;
}

bool Sheet::can_go_on(const Track& first, const Track& last, const Track& next) const {
  // Longer blocks make searches scan more; shorter ones make the tree cost more to build than a few searches save.
  if (next.first < last.last || next.last - first.first > max_track_length) return false;
  if (next.first == last.last) return true;
  // The next piece may turn a corner and take a polygon's inside into the box, which must then be too small for many
  // others to nest in.
  constexpr std::int64_t small = 1 << 17;
  return grid && next.first == last.last + 1 && grid_points[next.first] == grid_points[last.last] &&
         within(grid_points[first.first], grid_points[next.first], small) &&
         within(grid_points[first.first], grid_points[next.last], small);
}

std::vector<std::uint32_t> Sheet::find_blocks() const {
  std::vector<std::uint32_t> starts =
      parallel_collect<std::uint32_t>(tracks.size(), 8192, [&](std::size_t k, std::vector<std::uint32_t>& out) {
        if (out.empty() || !can_go_on(tracks[out.back()], tracks[k - 1], tracks[k]))
          out.push_back(static_cast<std::uint32_t>(k));
      });
  starts.push_back(static_cast<std::uint32_t>(tracks.size()));
  return starts;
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
    const Track &track = tracks[k], &later = tracks[std::min(k + 3, tracks.size() - 1)];
    for (std::uint32_t i = later.first; i < later.last; i += 8) prefetch(grid_points, i);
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
    const bool is_summarized = !summaries_.empty();
    if (!is_summarized) index_.starts = find_blocks();
    const auto points_in = [&](std::size_t block) {
      return std::array{tracks[index_.starts[block]].first, tracks[index_.starts[block + 1] - 1].last};
    };
    Buffer<Box> boxes(is_summarized ? tracks.size() : index_.starts.size() - 1);
    parallel_for(boxes.size(), 1024, [&](std::size_t k) {
      boxes[k] = is_summarized ? summaries_[k].box.on(*grid) : bounds(points_in(k)[0], points_in(k)[1]);
    });
    index_.tree = SlantTree(boxes, [&](std::uint32_t k) {
      if (is_summarized) return capsule_of(summaries_[k]);
      const auto [first, last] = points_in(k);
      return Capsule{point(first), point(last), girth_of(first, last, boxes[k])};
    });
  });
  return index_;
}

}  // namespace planeflow::geometry::map
