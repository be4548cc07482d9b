// Classic snap rounding of segments, after Greene and Hobby: each is led through the centres of the hot pixels it
// meets.
#pragma once

#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

struct Step {
  std::uint32_t urcurve = 0;
  std::uint32_t from = 0, to = 0;  ///< Indices of hot pixels.
};

struct SnappedSegments {
  std::vector<Pixel> hot;
  std::vector<Step> steps;  ///< In order. Of those between the same two pixels, only the last.
  /// Two segments cross so flatly that they may be meant to overlap, which rounded decimals seldom do exactly. Their
  /// crossing is then a vertex in a chance place.
  bool grazes = false;
};

/// The urcurves must have degree 1. They may overlap.
SnappedSegments snap_segments(std::span<const Urcurve> urcurves);

}  // namespace planeflow::geometry::snap
