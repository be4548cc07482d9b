// Chords and cubics in place of any piece. A line counts from `a` to `b`.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry {

/// Increasing parameters, from 0 to 1, whose chords stay within `tolerance` of the piece, and it of them.
std::vector<double> flatten(const Piece& piece, double tolerance);
/// How many equal steps that takes along an arc.
std::size_t chord_count(const Arc& arc, double tolerance);

/// The corners of a polyline within `tolerance` of the path, both ends included.
std::vector<Point> flatten(const Path& path, double tolerance);

/// A chain of Béziers within `tolerance` of the piece. A Bézier stays itself; the others become cubics or segments.
std::vector<Bezier> to_beziers(const Piece& piece, double tolerance);

/// As to_beziers(), with no degree above 3.
std::vector<Bezier> to_cubics(const Piece& piece, double tolerance);

}  // namespace planeflow::geometry
