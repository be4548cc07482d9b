// The map of true lines and circles. After Shahbandi, "A planar subdivision method beyond straight lines", made exact;
// docs/arrangements.md has the steps.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::arrange {

/// The tolerance where none is given: 1e-9 of the longer side of the bounds, and no less than their rounding.
double default_arrange_tolerance(const Box& bounds);

/// Whether every piece is a line, a ray, a segment or a circular arc.
bool can_arrange(const Curves& curves);

/// At tolerance 0 the map is exact. Above it, what comes that near to meeting in one point does. Throws an Error
/// unless can_arrange().
map::Subdivision arrange(std::shared_ptr<const map::Sources> sources, double tolerance);

}  // namespace planeflow::geometry::arrange
