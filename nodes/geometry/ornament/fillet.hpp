// Rounding corners by circular arcs.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::ornament {

/// Each corner becomes an arc that is tangent to the curves on either side, which are otherwise left as they are. All
/// arcs grow together, and each stops at `radius`, or when one of its sides is used up or bends more tightly than it.
Path filleted(const Path& path, double radius);

}  // namespace planeflow::geometry::ornament
