// A map as its users count it: vertices where paths meet or end, edges from vertex to vertex, faces in reading order.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// Whether the node that a half-edge leaves is only a joint within one path, and so no vertex.
bool leaves_joint(const Subdivision& map, HalfEdgeId half);

/// The half-edges from vertex to vertex that this one is among, in order. A loop with no vertex starts with it.
std::vector<HalfEdgeId> chain_through(const Subdivision& map, HalfEdgeId half);

/// Unbounded faces and edges are left out, and vertices - edges + faces = components.
struct Census {
  std::size_t vertices = 0, edges = 0, faces = 0, components = 0;
  double length = 0, area = 0;
};

Census take_census(const Subdivision& map);

/// The bounded faces, in the order of their ids.
std::vector<FaceId> bounded_faces(const Subdivision& map);

/// The bounded faces by their centroids: in rows of increasing y, each by increasing x, then by area.
std::vector<FaceId> faces_in_order(const Subdivision& map);

/// The bounded faces that share an edge with this one, in the order of their ids.
std::vector<FaceId> neighbors(const Subdivision& map, FaceId face);

}  // namespace planeflow::geometry::map
