#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry {

Point direction(double angle) {
  const double quarters = std::round(angle / (pi / 2));
  double rest = angle - quarters * (pi / 2);
  // A sum of a few rounded quarter turns is still meant as one.
  if (std::abs(rest) <= 4 * std::numeric_limits<double>::epsilon() * std::abs(angle)) rest = 0;
  Point result{std::cos(rest), std::sin(rest)};
  for (double turns = quarters - 4 * std::floor(quarters / 4); turns > 0; --turns) result = perpendicular(result);
  return result + Point{0, 0};  // turns -0 into 0
}

Affine Affine::rotation(double angle) {
  const Point x = direction(angle);
  return {x.x, x.y, -x.y, x.x, 0, 0};
}

double Affine::stretch() const { return (std::hypot(a + d, b - c) + std::hypot(a - d, b + c)) / 2; }

Affine Affine::inverse() const {
  const double det = determinant();
  return Affine{d / det, -b / det, -c / det, a / det, 0, 0} * translation({-e, -f});
}

}  // namespace planeflow::geometry
