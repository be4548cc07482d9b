// Shortfalls: the points within the distance of an offset that its bevels may leave uncovered.
#pragma once

#include "nodes/geometry/curve/proximity.hpp"

namespace planeflow::geometry::distances {

// A bevel is given as the round join that it falls short of.

/// A box around all that each bevel cuts off.
std::vector<Box> shortfalls(std::span<const Arc> bevels, double tolerance);

/// Boxes around just those parts that have the bevel's corner as their nearest point of the source. Any other point is
/// covered from its own nearest point.
std::vector<Box> narrow_shortfalls(std::span<const Arc> bevels, const Proximity& source, double tolerance);

}  // namespace planeflow::geometry::distances
