// Pruning a medial axis down to centre lines.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

/// The medial axis of `region` without each end branch that reaches less than `ratio` times as far as the radius where
/// it forks. A branch's reach counts what was dropped beyond it. What was connected stays so, if only as a path of no
/// length; and each path still runs from one junction or end to the next.
Curves without_spurs(const Curves& axis, const Curves& region, double ratio, double tolerance);

}  // namespace planeflow::geometry::distances
