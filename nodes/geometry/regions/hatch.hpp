// Parallel strokes that fill a region.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::regions {

/// `outline` is closed paths that do not cross, as unite() gives. The strokes lie at odd multiples of half the spacing
/// from the origin, so neighbouring regions' strokes line up; rows run to and fro, to save a plotter's travel. Their
/// ends are within `tolerance` of the outline. Where a row runs along the outline it has no stroke.
/// The angle is in radians.
std::vector<Path> hatch(std::span<const Path> outline, double spacing, double angle, double tolerance);

}  // namespace planeflow::geometry::regions
