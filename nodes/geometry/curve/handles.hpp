// Finding the handles of a cubic that passes near some points of a curve. Steps for those who fit curves.
#pragma once

#include <array>
#include <limits>

#include "nodes/geometry/curve/cubic.hpp"

namespace planeflow::geometry {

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
    const double next = t + dot(miss(p, t), v) / (dot(v, v) + std::numeric_limits<double>::min());
    return std::min(std::max(next, 0.0), 1.0);
  }

 private:
  Point constant_, linear_, square_, cube_;
};

/// The least squares for the two handles that bring a cubic nearest to the tangent lines of some samples.
struct HandleEquations {
  double aa = 0, ab = 0, bb = 0, ar = 0, br = 0;

  /// For one sample, which is thought to lie at t. Those of several add up.
  static HandleEquations of(const Heading& first, const Heading& last, const Heading& sample, double t) {
    // Sliding along the curve costs this little beside straying from it. With none, a straight run has no best handles.
    constexpr double sliding_weight = 1e-4;
    const double s = 1 - t;
    const Point a = 3 * s * s * t * first.tangent, b = -3 * s * t * t * last.tangent;
    const Point rest = sample.at - first.at - t * t * (3 - 2 * t) * (last.at - first.at);
    const auto weighed = [tangent = sample.tangent](Point u, Point v) {
      return cross(tangent, u) * cross(tangent, v) + sliding_weight * dot(u, v);
    };
    return {weighed(a, a), weighed(a, b), weighed(b, b), weighed(a, rest), weighed(b, rest)};
  }

  void add(const HandleEquations& more) {
    *this = {aa + more.aa, ab + more.ab, bb + more.bb, ar + more.ar, br + more.br};
  }

  /// The handles' lengths. They may come out negative, or not finite.
  std::array<double, 2> solve() const {
    const double determinant = aa * bb - ab * ab;
    return {(ar * bb - br * ab) / determinant, (br * aa - ar * ab) / determinant};
  }
};

inline Cubic with_handles(const Heading& first, const Heading& last, double head, double tail) {
  return {first.at, first.at + head * first.tangent, last.at - tail * last.tangent, last.at};
}

}  // namespace planeflow::geometry
