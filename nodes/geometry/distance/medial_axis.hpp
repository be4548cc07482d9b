// The medial axis of a region.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

/// The points in the union of the shapes that have two nearest points on its outline, and see them at least `prune`
/// radians apart. A path runs from one junction or end to the next; a disc gives a path of no length.
Curves medial_axis(const Curves& region, double prune, double tolerance);

}  // namespace planeflow::geometry::distances
