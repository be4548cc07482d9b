// Trimming local offsets to the outline of what they wind around.
#pragma once

#include "nodes/geometry/distance/trim/burial.hpp"

namespace planeflow::geometry::distances {

/// Closed paths around the points where the loops' winding, added to `far_winding`, is positive; those points are on
/// their left. `noise` is more than rounding moves a point.
std::vector<Path> trim(Loops loops, const Burial& burial, int far_winding, double tolerance, double noise);

}  // namespace planeflow::geometry::distances
