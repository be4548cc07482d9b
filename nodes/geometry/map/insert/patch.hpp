// Noding new curves into a map that has edges, on a copy of just those that are near.
#pragma once

#include "nodes/geometry/map/insert/noding/pairs.hpp"
#include "nodes/geometry/map/insert/rewire.hpp"

namespace planeflow::geometry::map {

/// Nodes the polylines with the edges around them. Bending an edge may bring it to others, so the patch grows until it
/// holds all that any changed polyline comes near. The new edges go to `sheet`.
Rewiring node_into(const Subdivision& map, const Polylines& polylines, Reach reach,
                   const std::shared_ptr<Sheet>& sheet);

}  // namespace planeflow::geometry::map
