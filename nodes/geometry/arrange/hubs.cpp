#include "nodes/geometry/arrange/hubs.hpp"

#include "nodes/geometry/core/concurrences.hpp"
#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::arrange {
namespace {

using Segment = Concurrence::Segment;

/// So many strokes may miss a hub and stay where they are. Each is then crossed with all the others.
constexpr std::size_t most_misses = 8;

/// Of an unbounded line, what is near the drawing.
std::vector<Segment> segments_of(std::span<const Stroke> strokes, const Box& bounds) {
  std::vector<Segment> segments;
  for (std::uint32_t i = 0; i < strokes.size(); ++i) {
    const Stroke& stroke = strokes[i];
    if (!stroke.carrier.is_line() || stroke.original) continue;
    Segment& segment = segments.emplace_back(Segment{stroke.from, stroke.to, i});
    if (const Line* line = stroke.line()) {
      if (const auto range = line->range_in(bounds.grown(bounds.size())))
        segment = {line->at(range->first), line->at(range->second), i};
    }
  }
  return segments;
}

/// The exact point that they all pass through, if they do.
std::optional<Site> pivot_of(const Concurrence& crowd, std::span<const Stroke> strokes, Kernel& kernel) {
  const auto ends_there = [&](const Segment& each) { return each.a == crowd.place || each.b == crowd.place; };
  if (std::ranges::any_of(crowd.segments, ends_there)) return Kernel::typed(crowd.place);
  const Segment& first = crowd.segments.front();
  const Segment& steepest = *std::ranges::max_element(crowd.segments, {}, [&](const Segment& each) {
    return std::abs(cross(first.b - first.a, normalized(each.b - each.a)));
  });
  std::vector<Site> crossings;
  const CarrierId a = kernel.carriers.add(strokes[first.item].carrier);
  kernel.cross(a, kernel.carriers.add(strokes[steepest.item].carrier), crossings);
  return crossings.empty() ? std::nullopt : std::optional(crossings.front());
}

/// Whether a stroke that is near a point passes through it.
bool passes_through(const Stroke& stroke, const Site& pivot, const Kernel& kernel, double clearance) {
  const Point along = normalized(stroke.to - stroke.from);
  const auto reaches = [&](Point end, Point outward) {
    return dot(end - pivot.point, outward) > clearance || kernel.coincide(pivot, Kernel::typed(end));
  };
  return (!stroke.starts() || reaches(stroke.from, -along)) && (!stroke.stops() || reaches(stroke.to, along)) &&
         kernel.is_on_line(stroke.carrier, pivot);
}

/// The stroke with an end that is near a point moved there, or else shifted sideways onto it.
Stroke moved_onto(Stroke stroke, Point place, double pull) {
  const Point along = stroke.to - stroke.from;
  if (stroke.starts() && distance(stroke.from, place) <= pull) {
    stroke.from = place;
    stroke.carrier = {place, stroke.stops() ? stroke.to : place + along};
  } else if (stroke.stops() && distance(stroke.to, place) <= pull) {
    stroke.to = place;
    stroke.carrier = {stroke.from, place};
  } else if (!Kernel::is_on_line(stroke.carrier, place)) {
    stroke.carrier = {place, place + along};
  }
  return stroke;
}

}  // namespace

IdVector<HubId, Point> make_hubs(std::span<Stroke> strokes, const Box& bounds, double pull, double rounding,
                                 double clearance) {
  IdVector<HubId, Point> places;
  for (const Concurrence& crowd : find_concurrences(segments_of(strokes, bounds), std::max(pull, rounding))) {
    Kernel kernel;
    const std::optional<Site> pivot = pivot_of(crowd, strokes, kernel);
    if (!pivot) continue;
    const std::vector<std::uint32_t> exact = parallel_collect<std::uint32_t>(
        crowd.segments.size(), 256, [&](std::size_t k, std::vector<std::uint32_t>& out) {
          if (passes_through(strokes[crowd.segments[k].item], *pivot, kernel, clearance))
            out.push_back(crowd.segments[k].item);
        });
    if (exact.size() + most_misses >= crowd.segments.size() || pull < rounding) {
      const HubId hub = places.add(pivot->point);
      for (const std::uint32_t i : exact) strokes[i].hub = hub;
      continue;
    }
    const HubId hub = places.add(crowd.place);
    for (const Segment& segment : crowd.segments) {
      Stroke moved = moved_onto(strokes[segment.item], crowd.place, pull);
      if (distance(moved.from, moved.to) <= clearance ||
          !passes_through(moved, Kernel::typed(crowd.place), kernel, clearance))
        continue;
      moved.hub = hub;
      strokes[segment.item] = moved;
    }
  }
  for (Stroke& stroke : strokes) {
    if (!stroke.original || !strokes[*stroke.original].hub) continue;
    stroke.carrier = strokes[*stroke.original].carrier;
    stroke.from = strokes[*stroke.original].from;
    stroke.to = strokes[*stroke.original].to;
  }
  return places;
}

}  // namespace planeflow::geometry::arrange
