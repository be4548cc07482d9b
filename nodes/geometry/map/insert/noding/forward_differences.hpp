// Exact forward differencing of Bézier curves.
#pragma once

#include "nodes/geometry/map/insert/noding/polylines.hpp"

namespace planeflow::geometry::map {

/// How finely to step through a curve: it is cut into `parts` equal ranges of t, each with its own step 2^-depth
/// from Wang's bound, so that one tight bend does not set the step for the whole curve.
struct Stepping {
  static constexpr int max_part_bits = 3;

  int part_bits = 0;
  std::array<std::uint8_t, 1 << max_part_bits> depths{};

  /// For chords within `tolerance` of the curve, at every t.
  Stepping(const Bezier& curve, double tolerance);
  Stepping() = default;

  double chord_count() const;
};

/// Rounds the control points to the grid, and writes the points of that curve, each computed exactly and then rounded.
/// So a curve and its reverse give the same points.
void write_steps(const Bezier& curve, const Stepping& stepping, const Grid& grid, PolylineWriter& out);

}  // namespace planeflow::geometry::map
