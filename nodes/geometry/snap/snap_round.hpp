// Snap rounding of curves, after Eigenwillig, Kettner and Wolpert, "Snap Rounding of Bézier Curves".
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::snap {

/// How the many short fragments that subdivision leaves are joined again.
enum class Merging : std::uint8_t {
  none,
  paper,     ///< Where the paper's conditions M1 to M3 prove it safe beforehand.
  verified,  ///< Wherever the rounded result passes an exact test. Far fewer fragments, and faster.
};

/// Puts every control point on a multiple of `grid`, as one path for each fragment, in a shape with its source's
/// style. Nothing moves more than grid / 2 in x or y or changes sides, and fragments meet only at common ends.
/// Segments alone get classic hot-pixel snap rounding, whatever `merging` says.
/// Throws an Error for a line or a ray, and for a drawing more than 2^30 pixels across.
Curves snap_round(const Curves& curves, double grid, Merging merging = Merging::verified);

}  // namespace planeflow::geometry::snap
