// Bows: the one kind of curve that the sweep knows.
#pragma once

#include <optional>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry::distances {

/// A segment, or a circular arc of at most a quarter turn, along which neither x nor y turns back. It is given by its
/// curvature and not by its centre, so that the same formulas hold as it straightens.
struct Bow {
  Point left, right;     ///< left.x <= right.x
  Point tangent;         ///< at `left`, of unit length
  double curvature = 0;  ///< on the way to `right`; positive in a turn to the left
  bool runs_right = true;

  /// The ends must differ. `curvature` is that on the way from `from` to `to`.
  static Bow between(Point from, Point to, double curvature);

  double bottom() const { return std::min(left.y, right.y); }
  double top() const { return std::max(left.y, right.y); }

  /// Beyond an end, the height of that end.
  double height_at(double x) const {
    if (x <= left.x) return left.y;
    if (x >= right.x) return right.y;
    const double ahead = x - left.x, rise = ahead * (tangent.y + curvature / 2 * ahead);
    const double run = curvature == 0 ? tangent.x : (tangent.x + flatness_at(x)) / 2;
    return run > 0 ? std::clamp(left.y + rise / run, bottom(), top()) : left.y;
  }
  /// The cosine of its slope.
  double flatness_at(double x) const {
    const double ahead = x - left.x;
    return std::sqrt(std::max(0.0, tangent.x * tangent.x - curvature * ahead * (2 * tangent.y + curvature * ahead)));
  }
};

/// Whether a bow from one point to the other runs right.
inline bool leads_right(Point from, Point to) { return from.x < to.x || (from.x == to.x && from.y < to.y); }

/// How far a bow strays from its chord, or a little more.
inline double bulge(Point chord, double curvature) {
  constexpr double of_a_quarter_turn = 0.15;  // it is 1/8 for a flat arc
  return of_a_quarter_turn * std::abs(curvature) * dot(chord, chord);
}

/// The unit tangent at the start of an arc of at most half a turn with this chord.
inline Point start_tangent(Point chord, double curvature) {
  const double squared_length = dot(chord, chord), half = curvature / 2;
  return std::sqrt(std::max(0.0, 1 / squared_length - half * half)) * chord - half * perpendicular(chord);
}

inline Bow Bow::between(Point from, Point to, double curvature) {
  Bow bow = leads_right(from, to) ? Bow{from, to, {}, curvature, true} : Bow{to, from, {}, -curvature, false};
  bow.tangent = start_tangent(bow.right - bow.left, bow.curvature);
  return bow;
}

/// How far apart two bows must be for their order to count.
struct Margins {
  /// More than rounding. Bows that only touch, or that coincide, keep the order that they have.
  double noise = 0;
  /// Bows that face each other across less than this, all the way, are taken to overlap: a slit closes.
  double slit = 0;
};

/// The least x from `now` on at which `lower` ought to be above `upper`. The order of two bows is a function of x that
/// changes at most twice, and does not depend on which is named first; so two bows cannot trade places without end.
std::optional<double> next_crossing(const Bow& lower, const Bow& upper, double now, const Margins& margins);

}  // namespace planeflow::geometry::distances
