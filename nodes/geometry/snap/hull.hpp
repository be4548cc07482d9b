// What a fragment's control points prove about it. Each test allows for the slack, and in doubt proves nothing:
// that costs a halving, never a guarantee.
#pragma once

#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

/// The strip along the chord of some points that holds them all, and their slack.
class Strip {
 public:
  Strip(std::span<const Vec> points, std::int64_t slack);
  explicit Strip(const Fragment& fragment) : Strip(fragment.points, fragment.slack) {}

  /// Whether the fragment's hull lies to one side, by more than `margin` in x and y.
  bool misses(const Fragment& fragment, std::int64_t margin) const;
  /// Likewise for the square of this half-width around a point.
  bool misses(Vec center, std::int64_t radius) const {
    const Wide level = cross(chord_, center), reach = Wide{radius} * taxicab(chord_);
    return level + reach < low_ || level - reach > high_;
  }

 private:
  Vec chord_;
  Wide low_, high_;  // of cross(chord_, p)
};

/// Whether the two hulls are more than `margin` apart, or have just one point in common that is an end of both.
bool separate(const Fragment& a, const Fragment& b, std::int64_t margin = 0);

/// Whether a segment between control points with this slack may meet a square.
bool may_meet(Vec p, Vec q, std::int64_t slack, const Extent& square);

/// The paper's robustness number, rounded down: the distance in x or y from zero to the hull of the differences of
/// successive points. It is positive if and only if the points advance in some direction.
std::int64_t robustness(std::span<const Vec> points);

/// Whether the control points advance in some direction, so that the curve has no cusp and does not meet itself.
bool monotone(const Fragment& fragment);

/// Whether the fragment meets each pixel in one stretch at most.
bool meets_pixels_once(const Fragment& fragment);

}  // namespace planeflow::geometry::snap
