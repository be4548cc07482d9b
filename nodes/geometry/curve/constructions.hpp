// Angles and circles from points, in floating point.
#pragma once

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry {

/// The angle from one direction to another, from -pi to pi.
inline double turn_between(Point from, Point to) { return std::atan2(cross(from, to), dot(from, to)); }

/// Not finite if the points are on one line.
inline Point circumcenter(Point a, Point b, Point c) {
  const Point u = b - a, v = c - a;
  return a + perpendicular(dot(v, v) * u - dot(u, u) * v) / (2 * cross(u, v));
}

}  // namespace planeflow::geometry
