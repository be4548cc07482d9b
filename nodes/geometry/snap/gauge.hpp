// Bounds that bend. Curves that run side by side are told apart by a circle that follows them, long before their
// hulls are clear of each other.
#pragma once

#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

/// Closed.
struct Range {
  double low = infinity, high = -infinity;

  bool meets(Range other) const { return low <= other.high && other.low <= high; }
};

/// A quadratic function that is zero on a circle or a line, and near it is the signed distance, in the lattice's units.
/// Its ranges allow for all rounding.
class Gauge {
 public:
  enum class Origin : std::uint8_t { start, end };

  /// Zero at the ends and the middle of a fragment.
  explicit Gauge(const Fragment& guide, Origin origin = Origin::start);

  /// Holds the values within `margin` of the curve, in x and y.
  Range over(const Fragment& fragment, std::int64_t margin) const;
  /// The same, unless the urcurve ends in the origin and leaves it for one side, at an angle. Then the range stops at
  /// zero, and misses those of the curves that leave for the other side.
  Range over_open(const Fragment& fragment, std::int64_t margin) const;
  Range over(const Box& box) const;

 private:
  /// Leaves out this many Bernstein coefficients at the start and at the end.
  Range bound(const Fragment& fragment, std::int64_t margin, std::size_t head, std::size_t tail) const;
  /// `reach` is the furthest that the points were from the origin.
  Range widened(Range range, double reach, double margin) const;

  // The function is dot(normal_, v) - bend_ * dot(v, v), where v is the way from origin_.
  Vec origin_;
  Point normal_{1, 0};
  double bend_ = 0;
};

}  // namespace planeflow::geometry::snap
