// Routed polylines to edges and their order around the nodes.
#pragma once

#include "nodes/geometry/map/insert/noding/polylines.hpp"
#include "nodes/geometry/map/sheet.hpp"

namespace planeflow::geometry::map {

/// A source that runs along an edge which another one owns.
struct Passenger {
  HalfEdgeId along;
  SourceId source;
  std::int8_t weight = 1;  ///< Of its polyline.
};

/// A planar graph on the points of some polylines, with ids of its own.
struct Linked {
  Buffer<Track> tracks;                   ///< None longer than max_track_length.
  Buffer<Topology::HalfEdge> half_edges;  ///< In no contour.
  /// Those on the first chord of each edge. Closed paths that leave an edge further on have turned back along it.
  std::vector<Passenger> passengers;
};

/// Cuts the polylines at their stops, keeps one of each set of parts that coincide, joins the parts of a polyline again
/// where nothing else is left at a stop, and orders the edges around each node by exact direction.
Linked link_polylines(const Polylines& routed, Buffer<Crossroads> crossroads);

}  // namespace planeflow::geometry::map
