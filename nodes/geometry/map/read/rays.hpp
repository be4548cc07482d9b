// What lies to the left of a point in a map on the grid, decided exactly.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// On a grid: the half-edge that faces `p` from the left, among the edges that `counts`; none if no edge does. Exact:
/// the ray runs infinitesimally above p, and edges through p do not count.
HalfEdgeId side_facing(const Subdivision& map, GridPoint p, const std::function<bool(EdgeId)>& counts);

/// The same for many points, among the living edges.
std::vector<HalfEdgeId> sides_facing(const Subdivision& map, std::span<const GridPoint> points);

}  // namespace planeflow::geometry::map
