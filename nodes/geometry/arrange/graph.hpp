// The exact planar graph of a layout.
#pragma once

#include "nodes/geometry/arrange/layout.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/map/sheet.hpp"

namespace planeflow::geometry::arrange {

using Sites = IdVector<SiteId, Site, Buffer<Site>>;

/// An edge runs along one carrier, within one quadrant if that is a circle, in the direction of its source. A node is
/// named by the first of the sites that lie there, which is a rational one if any is.
struct ExactGraph {
  struct Edge {
    SiteId from, to;  ///< None at the far end of an unbounded edge.
    CarrierId carrier;
    map::SourceId source;  ///< None on a weld.
    map::EndKind at_from, at_to;
    bool forward;    ///< It runs with its carrier.
    bool rightward;  ///< Or straight up.
  };

  Sites sites;
  std::size_t rational_count = 0;  ///< The sites from here on are crossings.
  IdVector<map::EdgeId, Edge, Buffer<Edge>> edges;

  SiteId origin(map::HalfEdgeId half) const {
    return is_forward(half) ? edges[edge_of(half)].from : edges[edge_of(half)].to;
  }
  Course course(map::HalfEdgeId half) const {
    return {edges[edge_of(half)].carrier, edges[edge_of(half)].forward == is_forward(half)};
  }
  bool leads_right(map::HalfEdgeId half) const { return edges[edge_of(half)].rightward == is_forward(half); }
};

/// The half-edges that leave each node. Most nodes are one site, whose construction tells their order. The others are
/// knots: several sites, or a point of tangency.
struct Spokes {
  /// Turning positively, with gaps.
  using Star = std::array<map::HalfEdgeId, 4>;

  IdVector<SiteId, Star> stars;  ///< Empty at a knot.
  std::vector<Keyed> at_knots;   ///< Half-edges by their nodes.
};

/// Crosses the carriers, sorts the sites along each, and makes an edge of each gap that a range covers. Crossings
/// of two unbounded lines outside `horizon` are left out.
std::pair<ExactGraph, Spokes> build_graph(const Layout& layout, const map::Sources& sources,
                                          const std::optional<Box>& horizon);

}  // namespace planeflow::geometry::arrange
