// Exact points and predicates on lines and circles. Every double that defines one stands for the shortest decimal
// that prints as it; coordinates of crossings are then numbers a + b√c over the rationals.
#pragma once

#include <cstdint>
#include <vector>

#include "nodes/geometry/arrange/estimate.hpp"
#include "nodes/geometry/core/id.hpp"
#include "nodes/geometry/core/rings.hpp"

namespace planeflow::geometry::arrange {

using CarrierId = Id<struct CarrierTag>;

/// A whole line, directed from `p` to `q`, or a whole circle around `p`, directed positively.
struct Carrier {
  Point p, q;
  double radius = 0;

  bool is_line() const { return radius == 0; }
  std::optional<Rings::Circle> circle() const {
    return is_line() ? std::nullopt : std::optional(Rings::Circle{p, radius});
  }
};

enum class Axis : std::uint8_t { x, y };

/// A point by its construction, with estimates of its coordinates that are good to a few dozen ulps of its inputs.
struct Site {
  enum class Kind : std::uint8_t {
    typed,     ///< At `point`.
    along,     ///< On `first`. On a line: at p + t (q - p). On a circle: `branch` quarter turns and 2 atan(t) from +x.
    crossing,  ///< Of `first` and `second`; `branch` is the sign of the root, 0 if there is only one point.
  };

  Point point;
  double t = 0;
  CarrierId first, second;
  ShortError x_error, y_error;
  Kind kind = Kind::typed;
  std::int8_t branch = 0;
  std::int8_t turn = 0;  ///< Of a crossing: the sign of the turn from the way of `first` to that of `second`.

  Estimate x() const { return {point.x, x_error.value()}; }
  Estimate y() const { return {point.y, y_error.value()}; }
  Estimate coordinate(Axis axis) const { return axis == Axis::x ? x() : y(); }
  /// The greater of the two.
  double error() const { return std::max(x().error, y().error); }
};

/// A way out of a site along a carrier.
struct Course {
  CarrierId carrier;
  bool forward = true;
};

/// Every answer that is given is exact. Multiprecision runs only where the estimates cannot tell.
class Kernel {
 public:
  IdVector<CarrierId, Carrier> carriers;

  static Site typed(Point p);
  Site along(CarrierId carrier, double t, int quarter_turns = 0) const;
  /// Appends the 0, 1 or 2 common points of two carriers; none if they are the same.
  void cross(CarrierId a, CarrierId b, std::vector<Site>& sites) const;
  static bool is_on_line(const Carrier& line, Point p);
  bool is_on_line(const Carrier& line, const Site& site) const;

  /// The sign of a's coordinate minus b's.
  int compare(Axis axis, const Site& a, const Site& b) const {
    const auto sign = (a.coordinate(axis) - b.coordinate(axis)).sign();
    return sign ? *sign : compare_exactly(axis, a, b);
  }

  bool coincide(const Site& a, const Site& b) const {
    return compare(Axis::x, a, b) == 0 && compare(Axis::y, a, b) == 0;
  }

  /// Whether the course's tangent at the site has an angle in [π, 2π).
  bool heads_down(const Site& at, Course course) const;
  /// Orders courses that are in the same half turn: by tangent, then by signed curvature.
  bool turns_before(const Site& at, Course a, Course b) const;

  /// Where the level of a rational site meets a carrier that is not level; on a circle, the left or the right point.
  struct LevelHit {
    CarrierId carrier;
    bool right = false;
  };
  /// Its x.
  Estimate estimate_on_level(const Site& level, LevelHit hit) const;
  /// The sign of a's x minus b's, or minus the site's own if there is no `b`.
  int compare_on_level(const Site& level, LevelHit a, std::optional<LevelHit> b) const;

 private:
  int compare_exactly(Axis axis, const Site& a, const Site& b) const;
};

}  // namespace planeflow::geometry::arrange
