// Bending curves by a map of the plane.
#pragma once

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/geometry/formula/program.hpp"

namespace planeflow::geometry::ornament {

// In `map`, a point's x is the variable and its y the parameter. All throw an Error where it is not finite.

Point warped(Point p, const formula::Program& map);

/// Near the bounds of the result, from a few points of each piece.
Box rough_warped_bounds(const Curves& curves, const formula::Program& map);

/// Each piece under the map is a formula, so the cubics are proven to be within `tolerance` of it, and a path is split
/// where the map jumps. Segments and circular arcs whose images are such again stay so. Styles are handed on.
Curves warped(const Curves& curves, const formula::Program& map, double tolerance);

}  // namespace planeflow::geometry::ornament
