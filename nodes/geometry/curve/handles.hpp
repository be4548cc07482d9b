// Finding the handles of a cubic that passes near some points of a curve. Steps for those who fit curves.
#pragma once

#include <array>
#include <span>

#include "nodes/geometry/curve/cubic.hpp"

namespace planeflow::geometry {

struct Probe {
  Heading sample;
  double t;  ///< where on the cubic it is thought to lie
};

/// A cubic in powers of t, which is the cheaper form to evaluate.
class Powers {
 public:
  explicit Powers(const Cubic& c)
      : constant_(c.p0),
        linear_(3 * (c.p1 - c.p0)),
        square_(3 * (c.p2 - c.p1) - linear_),
        cube_(c.p3 - c.p0 - 3 * (c.p2 - c.p1)) {}

  Point miss(Point p, double t) const { return p - constant_ - t * (linear_ + t * (square_ + t * cube_)); }
  Point velocity(double t) const { return linear_ + t * (2 * square_ + (3 * t) * cube_); }

  /// One step of Gauss-Newton towards the parameter of the point nearest to `p`.
  double nearer_parameter(Point p, double t) const {
    const Point v = velocity(t);
    return dot(v, v) > 0 ? std::clamp(t + dot(miss(p, t), v) / dot(v, v), 0.0, 1.0) : t;
  }

 private:
  Point constant_, linear_, square_, cube_;
};

/// The lengths of the two handles that bring a cubic nearest to the probes' tangent lines, by least squares. They may
/// come out negative, or not finite.
inline std::array<double, 2> solve_handles(const Heading& first, const Heading& last, std::span<const Probe> probes) {
  // Sliding along the curve costs this little beside straying from it. With none, a straight run has no best handles.
  constexpr double sliding_weight = 1e-4;
  double aa = 0, ab = 0, bb = 0, ar = 0, br = 0;
  for (const auto& [sample, t] : probes) {
    const double s = 1 - t;
    const Point a = 3 * s * s * t * first.tangent, b = -3 * s * t * t * last.tangent;
    const Point rest = sample.at - first.at - t * t * (3 - 2 * t) * (last.at - first.at);
    const auto weighed = [tangent = sample.tangent](Point u, Point v) {
      return cross(tangent, u) * cross(tangent, v) + sliding_weight * dot(u, v);
    };
    aa += weighed(a, a);
    ab += weighed(a, b);
    bb += weighed(b, b);
    ar += weighed(a, rest);
    br += weighed(b, rest);
  }
  const double determinant = aa * bb - ab * ab;
  return {(ar * bb - br * ab) / determinant, (br * aa - ar * ab) / determinant};
}

inline Cubic with_handles(const Heading& first, const Heading& last, double head, double tail) {
  return {first.at, first.at + head * first.tangent, last.at - tail * last.tangent, last.at};
}

}  // namespace planeflow::geometry
