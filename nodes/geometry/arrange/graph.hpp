// The exact planar graph of a layout.
#pragma once

#include "nodes/geometry/arrange/layout.hpp"
#include "nodes/geometry/map/sheet.hpp"

namespace planeflow::geometry::arrange {

using Sites = IdVector<SiteId, Site, Buffer<Site>>;

/// An edge runs along one carrier, within one quadrant if that is a circle, in the direction of its source. A node is
/// named by the first of the sites that lie there, which is a rational one if any is.
struct ExactGraph {
  struct Edge {
    SiteId from, to;  ///< None at the far end of an unbounded edge.
    Course course;
    map::SourceId source;  ///< None on a weld.
    map::EndKind at_from, at_to;
  };

  Sites sites;
  IdVector<map::EdgeId, Edge, Buffer<Edge>> edges;

  SiteId origin(map::HalfEdgeId half) const {
    return is_forward(half) ? edges[edge_of(half)].from : edges[edge_of(half)].to;
  }
  Course course(map::HalfEdgeId half) const {
    const Course own = edges[edge_of(half)].course;
    return {own.carrier, own.forward == is_forward(half)};
  }
};

/// Crosses the carriers, sorts the sites along each, and makes an edge of each gap that a range covers. Crossings
/// of two unbounded lines outside `horizon` are left out.
ExactGraph build_graph(const Layout& layout, const map::Sources& sources, const std::optional<Box>& horizon);

}  // namespace planeflow::geometry::arrange
