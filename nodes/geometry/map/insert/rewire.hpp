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

/// What may be too small to keep, in the order of ids.
struct Suspects {
  std::vector<FaceId> slivers;
  std::vector<EdgeId> stubs;  ///< Among the new edges.
};

/// Takes time in the contours that it touches and the holes that may change hands. Each new face gets the label that
/// its inside had.
Suspects rewire(Subdivision& map, Rewiring change);

}  // namespace planeflow::geometry::map
