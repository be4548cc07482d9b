// The local offset: each point moved along its normal, with no regard for the rest of the curve.
#pragma once

#include <variant>

#include "nodes/geometry/distance/offset.hpp"
#include "nodes/geometry/distance/strands.hpp"
#include "nodes/geometry/distance/trim/burial.hpp"

namespace planeflow::geometry::distances {

/// Offsets strands to their right. In a turn tighter than the distance it stops at the centres of curvature, and in an
/// inner corner it passes through the corner. The offset of a loop is therefore closed, and winds around a point as
/// often as the loop does, plus once for each strand or outer corner that sweeps over it.
struct LocalOffset {
  double distance = 0;
  double tolerance = 0;  ///< of the whole offset, of which this spends the shares `fit`, `seam` and `bows`
  double spare = 0;      ///< a share that nothing else has spent, and that the bows get
  Corners corners;
  Join cap = Join::round;  ///< after a strand that is capped; a bevel there is a butt

  /// The round joins in whose place there is, or may be, a bevel.
  std::vector<Arc> bevels(std::span<const StrandLoop> sides) const;
  /// The loops; or just the pieces of one, if it is alone and plainly does not come near itself.
  std::variant<Loops, std::vector<Piece>> trace(std::span<const StrandLoop> sides, const SweepFrame& frame,
                                                const Burial& burial) const;
};

}  // namespace planeflow::geometry::distances
