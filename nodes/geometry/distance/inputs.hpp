// Checks and conversions that the distance algorithms apply to their input.
#pragma once

#include <optional>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

/// Points as curves of no length.
Curves as_curves(std::span<const Point> points);

/// The paths, if some are drawn many times over, without most of those. Every copy would be tried against every other.
std::optional<Curves> with_fewer_copies(std::span<const Path* const> paths, const Box& extent);

/// What distances in a box are measured to: the curves with their lines cut, and without most copies of any.
Curves targets_for(const Curves& curves, const Box& box);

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
