// From half-edges back to pieces of the curves that were drawn.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry {

/// Where the source curves really meet at the node that a half-edge leaves: a curve's own end if one is there, else
/// their crossing to full precision, else a point of one of them. The same for every half-edge of the node.
Point true_origin(const Subdivision& map, HalfEdgeId half);

/// The path along half-edges of which each starts where the last one ends: one piece for each stretch of one source
/// piece, its ends moved (by a tolerance or so, at most) to the true origins.
Path trace(const Subdivision& map, std::span<const HalfEdgeId> chain, bool closed);

/// Edges as curves, with the role of each shape.
struct TracedEdges {
  Curves curves;
  std::vector<Role> roles;
};

/// The edges with at least this ink, in their sources' order and styles. What is left of a path stays joined.
TracedEdges trace_edges(const Subdivision& map, Ink least);

/// The outline of a face without its dangling edges; holes wind the other way.
std::vector<Path> trace_face(const Subdivision& map, FaceId face);

/// The outline of several faces together.
std::vector<Path> trace_union(const Subdivision& map, std::span<const FaceId> faces);

/// The outline of the connected group of edges that makes this hole, wound as a face's is.
std::vector<Path> trace_component(const Subdivision& map, ContourId hole);

}  // namespace planeflow::geometry
