// Checks and conversions that the distance algorithms apply to their input.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

/// Points as curves of no length.
Curves as_curves(std::span<const Point> points);

/// More than rounding can move a point that is computed within these bounds.
double rounding_margin(const Box& bounds);

/// A share of the bounds' size, but more than rounding, and positive.
double precision_within(const Box& bounds, double share);

/// The least tolerance for results that pass through a grid of 30 bits laid over these bounds: a planar map's or a
/// Voronoi diagram's.
double finest_tolerance(const Box& bounds);

/// Throws an Error if `tolerance` is below `least`.
void require_tolerance(double tolerance, double least);

}  // namespace planeflow::geometry::distances
