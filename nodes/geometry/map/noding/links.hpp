// Routed strands to edges and their order around the nodes.
#pragma once

#include "nodes/geometry/map/noding/strands.hpp"
#include "nodes/geometry/map/sheet.hpp"

namespace planeflow::geometry {

/// A planar graph on the points of some strands, with ids of its own.
struct Linked {
  Buffer<Span> spans;       ///< In the order of their points.
  Buffer<HalfEdgeId> next;  ///< By half-edge, as in Topology.
};

/// Cuts the strands at their stops, keeps one of each set of parts that coincide, joins the parts of a strand again
/// where nothing else is left at a stop, and orders the edges around each node by exact direction.
Linked link_strands(const Strands& routed);

}  // namespace planeflow::geometry
