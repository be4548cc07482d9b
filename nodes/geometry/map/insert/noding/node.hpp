// The steps of noding, in their order.
#pragma once

#include "nodes/geometry/map/insert/noding/links.hpp"
#include "nodes/geometry/map/insert/noding/pairs.hpp"

namespace planeflow::geometry::map {

Reach reach_on(const Grid& grid, double tolerance);

/// Polylines that form a planar graph, and that graph.
struct Noded {
  Polylines polylines;
  Linked graph;
};

/// Throws Crowded if the polylines had better come in batches.
Noded node(Polylines polylines, Reach reach);

}  // namespace planeflow::geometry::map
