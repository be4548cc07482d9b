#include "nodes/geometry/map/insert/noding/hubs.hpp"

#include <utility>

#include "nodes/geometry/core/box_tree.hpp"

namespace planeflow::geometry::map {
namespace {

/// The first points of the polylines that are one chord.
std::vector<std::uint32_t> segments_among(const Polylines& polylines) {
  std::vector<std::uint32_t> segments;
  for (const Polyline& polyline : polylines.list) {
    if (polyline.last == polyline.first + 1) segments.push_back(polyline.first);
  }
  return segments;
}

/// The crossings among some 4 √n segments. That shows a point whose pairs would outnumber them all.
std::vector<GridPoint> sample_crossings(const Polylines& polylines, std::span<const std::uint32_t> segments) {
  const auto stride = static_cast<std::size_t>(std::sqrt(segments.size()) / 4) + 1;
  std::vector<Chord> sample;
  std::vector<Box> boxes;
  for (std::size_t k = 0; k < segments.size(); k += stride)
    boxes.push_back(box_of(sample.emplace_back(polylines.chord(segments[k]))));
  const BoxTree tree(boxes);
  std::vector<GridPoint> crossings;
  for (std::size_t k = 0; k < sample.size() && crossings.size() < segments.size() + 4096; ++k) {
    const Chord& own = sample[tree.order()[k]];
    tree.search_from(k + 1, box_of(own), [&](std::uint32_t other) {
      if (cross_properly(own, sample[other])) crossings.push_back(rounded_crossing(own, sample[other]));
    });
  }
  return crossings;
}

/// Where many crossings are within about `radius` of each other: their median. The busiest places come first.
std::vector<GridPoint> busy_places(std::vector<GridPoint> crossings, std::int32_t radius, std::int32_t apart) {
  constexpr std::size_t least_count = 12, most_places = 64;
  const auto cell_of = [&](GridPoint p) {
    return GridPoint{(p.x + Grid::limit) / radius, (p.y + Grid::limit) / radius};
  };
  std::ranges::sort(crossings, {}, cell_of);
  std::vector<std::pair<std::size_t, GridPoint>> cells;
  for (std::size_t first = 0, end = 0; first < crossings.size(); first = end) {
    while (end < crossings.size() && cell_of(crossings[end]) == cell_of(crossings[first])) ++end;
    if (end - first >= least_count) cells.emplace_back(end - first, crossings[first]);
  }
  std::ranges::sort(cells, std::greater());
  cells.resize(std::min(cells.size(), most_places));
  std::vector<GridPoint> places;
  for (const auto& cell : cells) {
    const auto is_within = [&](std::int32_t reach) {
      return [&cell, reach](GridPoint p) { return within(p, cell.second, reach); };
    };
    if (std::ranges::any_of(places, is_within(apart + 4 * radius))) continue;
    const std::span near(crossings.begin(), std::ranges::partition(crossings, is_within(4 * radius)).begin());
    const auto median = [&](std::int32_t GridPoint::* axis) {
      std::ranges::nth_element(near, near.begin() + std::ssize(near) / 2, {}, axis);
      return near[near.size() / 2].*axis;
    };
    places.push_back({median(&GridPoint::x), median(&GridPoint::y)});
  }
  return places;
}

}  // namespace

Hubs::Hubs(const Polylines& polylines) {
  constexpr std::size_t stride = 31, least_hits = 3;
  std::vector<GridPoint> ends;
  for (std::size_t k = 0; k < polylines.list.size(); k += stride)
    ends.insert(ends.end(), {polylines.points[polylines.list[k].first], polylines.points[polylines.list[k].last]});
  std::sort(ends.begin(), ends.end());
  for (std::size_t i = least_hits - 1; i < ends.size() && places_.size() < static_cast<std::size_t>(Hub::none); ++i) {
    if (ends[i] == ends[i + 1 - least_hits] && (places_.empty() || places_.back() != ends[i]))
      places_.push_back(ends[i]);
  }
}

void make_hubs(Polylines& polylines, std::span<const Source> pieces, std::uint32_t first_source, std::int32_t radius) {
  if (radius < 1) return;
  const std::int32_t apart = 16 * radius;  // of hubs from each other, and from the ends of what they cut
  const std::vector<GridPoint> hubs =
      busy_places(sample_crossings(polylines, segments_among(polylines)), radius, apart);
  // Each once, so that none is bent twice.
  for (std::size_t k = 0, count = hubs.empty() ? 0 : polylines.list.size(); k < count; ++k) {
    Polyline rest = polylines.list[k];
    if (rest.last != rest.first + 1) continue;
    const Chord chord = polylines.chord(rest.first);
    const auto hub = std::ranges::find_if(hubs, [&](GridPoint p) {
      return chord.is_within(p, radius) && !within(p, chord.a, apart) && !within(p, chord.b, apart);
    });
    if (hub == hubs.end()) continue;
    const Piece& piece = *pieces[rest.source.index - first_source].piece;
    if (!is_segment(piece) && !std::holds_alternative<Line>(piece)) continue;
    const std::uint32_t end = rest.last;
    const double share = static_cast<double>(chord.along(*hub)) / static_cast<double>(chord.along(chord.b));
    const double t = std::lerp(polylines.parameters[rest.first], polylines.parameters[end], share);
    rest.first = static_cast<std::uint32_t>(polylines.points.size());
    rest.last = rest.first + 1;
    polylines.points.insert(polylines.points.end(), {*hub, std::exchange(polylines.points[end], *hub)});
    polylines.parameters.insert(polylines.parameters.end(), {t, std::exchange(polylines.parameters[end], t)});
    polylines.marks.insert(polylines.marks.end(),
                           {{.stop = true}, std::exchange(polylines.marks[end], {.stop = true})});
    polylines.list.push_back(rest);
  }
}

}  // namespace planeflow::geometry::map
