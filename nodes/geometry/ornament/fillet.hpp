// Rounding corners by circular arcs.
#pragma once

#include <optional>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::ornament {

/// Each corner becomes an arc that is tangent to the curves on either side, which are otherwise left as they are. All
/// arcs grow together, and each stops at `radius`, or when one of its sides is used up or bends more tightly than it.
/// Nothing if there is no corner to round.
std::optional<Path> filleted(const Path& path, double radius);

}  // namespace planeflow::geometry::ornament
