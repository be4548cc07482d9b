// From half-edges back to pieces of the curves that were drawn.
#pragma once

#include <map>
#include <mutex>

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// Where the source curves really meet at the node that a half-edge leaves: a curve's own end if one is there, else
/// their crossing to full precision, else a point of one of them. The same for every half-edge of the node.
Point true_origin(const Subdivision& map, HalfEdgeId half);

/// true_origin() for many calls, from any thread. It takes time in a node's degree, so this remembers it for hubs.
class TrueOrigins {
 public:
  explicit TrueOrigins(const Subdivision& map) : map_(map) {}

  const Subdivision& map() const { return map_; }
  Point operator()(HalfEdgeId half) const;

 private:
  const Subdivision& map_;
  mutable std::mutex mutex_;
  mutable std::map<std::pair<double, double>, Point> hubs_;  // by the node's place on the grid
};

enum class Pieces : std::uint8_t {
  fewest,            ///< Edges in a row on one source piece become one piece.
  keeping_contacts,  ///< The same, unless that piece would miss an edge that ends on it.
  to_each_junction,  ///< A piece ends at each junction, so that the faces on its two sides agree to the last bit.
};

/// The path along half-edges of which each starts where the last one ends. It is made of parts of the source pieces,
/// their ends moved (by a tolerance or so, at most) to the true origins.
Path trace(const TrueOrigins& origins, std::span<const HalfEdgeId> chain, bool closed, Pieces pieces = Pieces::fewest);

/// Edges as curves, with the role of each shape.
struct TracedEdges {
  Curves curves;
  std::vector<Role> roles;
  std::vector<std::uint32_t> shapes;  ///< Where each was among the curves that it was drawn with.
};

/// The edges with at least this ink, in their sources' order and styles. What is left of a path stays joined.
TracedEdges trace_edges(const Subdivision& map, Ink least);
/// The same of the edges that are `wanted`.
TracedEdges trace_edges(const Subdivision& map, const std::function<bool(EdgeId)>& wanted);

}  // namespace planeflow::geometry::map
