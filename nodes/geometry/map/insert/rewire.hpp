// Changing the edges of a map on the grid, and mending its contours, faces and labels around the change.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

struct Rewiring {
  std::shared_ptr<const Sources> sources;
  std::shared_ptr<const Sheet> sheet;                       ///< The new edges.
  Buffer<Topology::HalfEdge> new_half_edges;                ///< In no contour.
  std::vector<std::pair<HalfEdgeId, HalfEdgeId>> relinked;  ///< Old half-edges, and their new `next`.
  std::vector<EdgeId> removed;
};

/// Takes time in the contours that it touches and the holes that may change hands. Each new face gets the label that
/// its inside had. Returns the faces that may now be slivers.
std::vector<FaceId> rewire(Subdivision& map, Rewiring change);

}  // namespace planeflow::geometry::map
