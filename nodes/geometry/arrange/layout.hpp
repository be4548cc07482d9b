// The input of an arrangement, as ranges on distinct lines and circles.
#pragma once

#include "nodes/geometry/arrange/kernel.hpp"
#include "nodes/geometry/map/sources.hpp"

namespace planeflow::geometry::arrange {

using SiteId = Id<struct SiteTag>;

/// The part of a carrier that one source piece covers, in the carrier's direction.
struct Range {
  CarrierId carrier;
  map::SourceId source;  ///< None for a weld.
  /// None where a line goes on for ever. A full circle starts and stops at one site.
  SiteId from, to;
  bool reversed = false;  ///< The source runs against the carrier.
};

/// Where two carriers are within the tolerance of being tangent: all on them within `reach` of `point` is one vertex.
struct Tangency {
  std::array<CarrierId, 2> carriers;
  Point point;
  double reach = 0;
};

/// Curves that nearly meet are joined by a weld: a tiny extra circle that crosses them all. It takes part in the exact
/// arrangement like any other, and is then shrunk to a point, which cannot make the topology inconsistent.
struct Layout {
  Kernel kernel;
  IdVector<SiteId, Site> sites;  ///< The ends of the ranges, all rational.
  std::vector<Range> ranges;
  std::vector<CarrierId> welds;
  std::vector<Tangency> tangencies;
  std::vector<std::array<CarrierId, 2>> pairs;  ///< Each pair of carriers whose ranges may meet, once.
  Box bounds;
};

/// Throws an Error for a piece that is no line, ray, segment or circular arc.
Layout lay_out(const map::Sources& sources, double tolerance);

/// Whether lay_out() takes this piece.
bool is_line_or_circle(const Piece& piece);

}  // namespace planeflow::geometry::arrange
