// Unbounded lines and rays.
#pragma once

#include <optional>
#include <utility>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry {

/// The points a + t (b - a) for every t, or for t >= 0 if it is a ray. Its ends and bounds are those of `a` and `b`.
struct Line {
  Point a, b;
  bool ray = false;

  Point start() const { return a; }
  Point end() const { return b; }
  Point at(double t) const { return t == 1 ? b : a + t * (b - a); }
  Point velocity(double /*t*/) const { return b - a; }
  Line transformed(const Affine& matrix) const { return {matrix(a), matrix(b), ray}; }
  Box bounds() const { return Box::around(a, b); }
  /// The range of t that lies in a box, if any.
  std::optional<std::pair<double, double>> range_in(const Box& box) const;

  friend bool operator==(const Line&, const Line&) = default;
};

}  // namespace planeflow::geometry
