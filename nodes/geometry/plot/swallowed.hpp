// Finding an outline that was meant as a hole, but is none.
#pragma once

#include <functional>
#include <optional>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::plot {

/// The bounds of a closed path of a `suspect` shape that lies inside another outline, with that outline's shape on both
/// of its sides: in the union of the shapes it vanishes. It is for a warning, so it gives up on a drawing that would
/// take long.
std::optional<Box> find_swallowed_outline(const Curves& region, const std::function<bool(const Shape&)>& suspect);

}  // namespace planeflow::geometry::plot
