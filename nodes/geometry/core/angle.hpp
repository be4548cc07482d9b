// Angles for loops over many points.
#pragma once

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry {

/// As std::atan2(p.y, p.x), to a few ulps. It has no branch and no call, so a loop over it can be vectorised.
inline double angle_of(Point p) {
  const auto step = [](double x) { return 0.5 + std::copysign(0.5, x); };
  constexpr double tan_22_5 = 0.41421356237309503, tiny = std::numeric_limits<double>::min();
  const double x = std::abs(p.x), y = std::abs(p.y), low = std::min(x, y), high = std::max(x, y) + tiny;
  // The tangent of the angle to the nearest axis or diagonal.
  const double diagonal = step(low - tan_22_5 * high), z = (low - diagonal * high) / (high + diagonal * low);
  // Interpolates (atan(z) - z) / z³ at the Chebyshev nodes of z², and leaves 1e-17 of the result.
  const double z2 = z * z, z4 = z2 * z2, z8 = z4 * z4;
  const double head =
      -0.3333333333333333 + 0.19999999999995513 * z2 + (-0.1428571428466518 + 0.11111111015146714 * z2) * z4;
  const double body =
      -0.0909090457366906 + 0.07692183087342026 * z2 + (-0.06664509989818045 + 0.058581362519061465 * z2) * z4;
  const double tail = -0.05085383488842832 + 0.03922974453661223 * z2 - 0.019174543572021332 * z4;
  const double in_octant = diagonal * (pi / 4) + (z + z * z2 * (head + (body + tail * z8) * z8));
  const double in_quadrant = std::abs((1 - step(x - y)) * (pi / 2) - in_octant);
  return std::copysign(step(-p.x) * pi - in_quadrant, p.y);
}

}  // namespace planeflow::geometry
