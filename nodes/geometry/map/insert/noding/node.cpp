#include "nodes/geometry/map/insert/noding/node.hpp"

#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/insert/noding/attract.hpp"
#include "nodes/geometry/map/insert/noding/hot_pixels.hpp"

namespace planeflow::geometry::map {
namespace {

bool links_meet(const Polylines& polylines, const Linked& graph) {
  const auto origin = [&](HalfEdgeId half) {
    const Track& track = graph.tracks[edge_of(half).index];
    return polylines.points[is_forward(half) ? track.first : track.last];
  };
  for (HalfEdgeId half(0); half.index < graph.half_edges.size(); ++half.index) {
    if (origin(graph.half_edges[half.index].next) != origin(twin(half))) return false;
  }
  return true;
}

bool are_alone(const Polylines& polylines, std::span<const Crossroads> crossroads) {
  std::vector<GridPoint> all;
  for (const Polyline& polyline : polylines.list) {
    if (polyline.first < polyline.last) std::ranges::copy(polylines.points_of(polyline), std::back_inserter(all));
  }
  std::sort(all.begin(), all.end());
  return std::ranges::all_of(crossroads, [&](const Crossroads& here) {
    const auto [p, q] = here.points;
    return std::max(p, q) == Crossroads::none || (polylines.points[p] == polylines.points[q] &&
                                                  std::ranges::equal_range(all, polylines.points[p]).size() == 2);
  });
}

/// Makes what nearly touches touch, and gives the polylines a stop wherever they meet.
Buffer<Crossroads> route(Polylines& polylines, Reach reach) {
  PairLists pairs = find_pairs(polylines, reach, false);
  std::vector<Twin> twins;
  if (attract(polylines, pairs, reach)) {
    twins = find_twins(polylines);
    std::ranges::move(find_pairs(polylines, {}, true), std::back_inserter(pairs));
  }
  Contacts contacts(polylines, parts_of(pairs));
  pairs.clear();
  return route_through_hot_pixels(polylines, std::move(contacts), twins);
}

}  // namespace

Reach reach_on(const Grid& grid, double tolerance) {
  const double units = tolerance / grid.unit;
  const double rounding = 3;  // of two curves' control points and corners
  return {static_cast<std::int32_t>(budget::reach * units + rounding),
          static_cast<std::int32_t>(budget::drift * units)};
}

Noded node(Polylines polylines, Reach reach) {
  Buffer<Crossroads> crossroads = route(polylines, reach);
  invariant("nothing else stops at a crossroads", [&] { return are_alone(polylines, crossroads); });
  Linked graph = link_polylines(polylines, std::move(crossroads));
  invariant("each half-edge ends where the next one starts", [&] { return links_meet(polylines, graph); });
  return {std::move(polylines), std::move(graph)};
}

}  // namespace planeflow::geometry::map
