// Bisectors as fitted curves.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

/// The points of `box` that are as far from `a` as from `b`: on the result, the two distances differ by at most twice
/// the tolerance. Either may hold points, as curves of no length. Throws an Error if they share a stretch.
Curves bisector(const Curves& a, const Curves& b, const Box& box, double tolerance);

}  // namespace planeflow::geometry::distances
