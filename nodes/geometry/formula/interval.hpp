// Interval arithmetic, rounded outward.
#pragma once

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry::formula {

/// The reals from `low` to `high`; either may be infinite, neither is NaN. Each operation returns an interval that
/// holds every exact result. A function with a bounded domain sees its argument clamped to that domain.
struct Interval {
  double low = 0;
  double high = 0;

  constexpr Interval() = default;
  constexpr Interval(double exact) : low(exact), high(exact) {}
  constexpr Interval(double from, double to) : low(from), high(to) {}
  static constexpr Interval everything() { return {-infinity, infinity}; }

  constexpr double middle() const { return low / 2 + high / 2; }
  constexpr double width() const { return high - low; }
  constexpr double magnitude() const { return std::max(-low, high); }
  constexpr bool is_bounded() const { return low > -infinity && high < infinity; }
  constexpr bool contains(double x) const { return low <= x && x <= high; }
  constexpr bool meets(Interval other) const { return low <= other.high && other.low <= high; }
};

constexpr Interval hull(Interval a, Interval b) { return {std::min(a.low, b.low), std::max(a.high, b.high)}; }
/// Of two intervals that meet.
constexpr Interval intersection(Interval a, Interval b) { return {std::max(a.low, b.low), std::min(a.high, b.high)}; }
constexpr Interval min(Interval a, Interval b) { return {std::min(a.low, b.low), std::min(a.high, b.high)}; }
constexpr Interval max(Interval a, Interval b) { return {std::max(a.low, b.low), std::max(a.high, b.high)}; }
constexpr Interval operator-(Interval a) { return {-a.high, -a.low}; }
constexpr Interval abs(Interval a) { return {std::max({a.low, -a.high, 0.0}), a.magnitude()}; }

Interval operator+(Interval a, Interval b);
Interval operator-(Interval a, Interval b);
Interval operator*(Interval a, Interval b);
Interval operator/(Interval a, Interval b);
Interval square(Interval a);
Interval sqrt(Interval a);
Interval exp(Interval a);
Interval log(Interval a);
/// A negative base counts only if `exponent` is a single whole number; otherwise it is clamped to 0.
Interval pow(Interval base, Interval exponent);
Interval sin(Interval a);
Interval cos(Interval a);
Interval tan(Interval a);
Interval asin(Interval a);
Interval acos(Interval a);
Interval atan(Interval a);
Interval atan2(Interval y, Interval x);

/// Whether the box touches the ray from the origin towards -x, across which atan2 jumps.
constexpr bool meets_branch_cut(Interval y, Interval x) { return y.contains(0) && x.low <= 0; }

}  // namespace planeflow::geometry::formula
