// Which strand of a weave lies over which.
#pragma once

#include <span>

#include "nodes/geometry/curve/ruler.hpp"
#include "nodes/geometry/intersect/intersect.hpp"

namespace planeflow::geometry::ornament {

/// One strand's way through a knot.
struct Pass {
  std::uint32_t strand = 0;
  double along = 0;  ///< by its ruler
  bool is_end = false;
  std::uint32_t crossings = 0;  ///< of other passes of the knot; those that it only touches do not count
};

/// A place where strands meet.
struct Knot {
  Point at;
  std::vector<Pass> passes;  ///< from the top down; ends are at the bottom
};

struct Interlacing {
  std::vector<Knot> knots;
  /// Where a strand is over, or under, twice in a row, although only plain crossings lie between.
  std::vector<Point> lapses;
};

/// Each strand goes over and under in turn, which is always possible if the strands are closed or end outside the
/// drawing. Meetings within `reach` are one knot. Where more than two pass, or two only touch, the one that was
/// under before comes on top.
Interlacing interlace(std::span<const Ruler> strands, const intersect::Incidences& incidences, bool flip, double reach,
                      double tolerance);

}  // namespace planeflow::geometry::ornament
