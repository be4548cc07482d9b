// Operations on regions, by way of the map of their outlines. Results are closed paths made of pieces of the input,
// outlines with positive area and holes with negative, in one unstyled shape (or none, if nothing is left).
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::regions {

/// The union of the shapes, each under its own rule.
Curves unite(const Curves& region, double tolerance);

enum class BooleanMode : std::uint8_t { either, both, first_only, exactly_one };

/// A box that holds the result. The tolerance need only suit its size, however far the operands reach beyond it.
Box result_bounds(const Curves& a, const Curves& b, BooleanMode mode);

/// Each operand is the union of its shapes.
Curves combine(const Curves& a, const Curves& b, BooleanMode mode, double tolerance);

/// The tolerance for one shape with these bounds: the default, unless a map cannot be so fine that far out.
double own_tolerance(const Box& bounds);

/// The outline of what one shape fills, to its own_tolerance() or to `at_most` if that is finer.
std::vector<Path> true_outline(const Shape& shape, double at_most);

/// The outline of each connected part of what one shape fills, with its holes. Parts that touch only in points are
/// apart. They come in the order of a map's faces.
std::vector<std::vector<Path>> connected_parts(const Shape& shape, double tolerance);

}  // namespace planeflow::geometry::regions
