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

/// The parameter of the point nearest to `p` on the stretch of the piece around `guess`: a local search.
double project(const Piece& piece, Point p, double guess);

}  // namespace planeflow::geometry
