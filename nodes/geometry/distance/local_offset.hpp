// The local offset: each point moved along its normal, with no regard for the rest of the curve.
#pragma once

#include "nodes/geometry/distance/offset.hpp"
#include "nodes/geometry/distance/strands.hpp"

namespace planeflow::geometry::distances {

/// Offsets strands to their right. In a turn tighter than the distance it stops at the centres of curvature, and in an
/// inner corner it passes through the corner. The offset of a loop is therefore closed, and winds around a point as
/// often as the loop does, plus once for each strand or outer corner that sweeps over it.
struct LocalOffset {
  double distance = 0;
  double tolerance = 0;  ///< of fitted curves
  Corners corners;
  /// How much to keep of each way in to an inner corner. Anything less than the distance leaves the offset open there.
  double spoke = infinity;

  std::vector<Piece> trace(const StrandLoop& loop) const;
  /// The arc of a round join, if the corner after loop[index] is bevelled and so falls short of it.
  std::optional<Arc> cut_arc(const StrandLoop& loop, std::size_t index) const;
};

}  // namespace planeflow::geometry::distances
