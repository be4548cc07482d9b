// A parabola along a run of chords. Runs that curve side by side lie in each other's straight bands, but not in these.
#pragma once

#include <span>

#include "nodes/geometry/map/grid.hpp"

namespace planeflow::geometry::map {

/// Over the axis from a run's first point to its last. In grid units.
class Arch {
 public:
  /// One that is clear of nothing.
  Arch() = default;
  /// Of a run that is monotone in x and in y.
  explicit Arch(std::span<const GridPoint> points);

  bool is_known() const { return thickness_ >= 0; }

  /// Whether another run is surely more than `reach` from this one. Both arches must be known.
  bool is_clear_of(const Chord& axis, const Arch& other, const Chord& other_axis, std::int32_t reach) const;

 private:
  float height_ = 0;      // at the middle, to the left, over the axis's length
  float thickness_ = -1;  // the run is at most this far to its left or right
};

}  // namespace planeflow::geometry::map
