// Lengths, areas and nearest points of curves.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry {

/// Right to about 1e-9 of itself. A line counts from `a` to `b`.
double length(const Piece& piece);
double length(const Path& path);
double length(const Curves& curves);

/// Positive if the path turns positively. An open path counts as closed by a segment.
double signed_area(const Path& path);
/// The absolute value of the sum of the closed paths' signed areas.
double area(const Curves& curves);

/// More than rounding can move a part of the piece, or its bounds. It goes by the numbers that define the piece, which
/// for a Bézier of high degree or a flat arc are far larger than the curve. A formula's enclosures count their own.
double rounding_error(const Piece& piece);

/// The parameter of the point nearest to `p` on the stretch of the piece around `guess`: a local search.
double project(const Piece& piece, Point p, double guess);

}  // namespace planeflow::geometry
