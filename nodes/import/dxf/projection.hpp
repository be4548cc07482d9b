// DXF is in space. The drawing is what it looks like from above.
#pragma once

#include <vector>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::io::dxf {

struct Vector3 {
  double x = 0, y = 0, z = 0;

  double length() const { return std::hypot(x, y, z); }
  friend Vector3 operator*(double s, Vector3 v) { return {s * v.x, s * v.y, s * v.z}; }
  friend Vector3 cross(Vector3 a, Vector3 b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
  }
};

/// An affine map from a system of coordinates in space to the drawing: where its axes and its origin come to lie.
struct Projection {
  geometry::Point x{1, 0}, y{0, 1}, z{}, origin{};

  geometry::Point linear(Vector3 v) const { return v.x * x + v.y * y + v.z * z; }
  geometry::Point operator()(Vector3 p) const { return linear(p) + origin; }
  std::vector<geometry::Point> operator()(const std::vector<Vector3>& points) const {
    std::vector<geometry::Point> seen;
    seen.reserve(points.size());
    for (const Vector3 p : points) seen.push_back((*this)(p));
    return seen;
  }

  /// That of the plane at this height.
  geometry::Affine plane(double elevation) const {
    const geometry::Point at = origin + elevation * z;
    return {x.x, x.y, y.x, y.y, at.x, at.y};
  }

  // Those of systems within this one.
  Projection moved(Vector3 by) const { return {x, y, z, (*this)(by)}; }
  Projection scaled(Vector3 by) const { return {by.x * x, by.y * y, by.z * z, origin}; }
  Projection turned(double degrees) const {
    const auto [c, s] = geometry::direction(geometry::radians(std::fmod(degrees, 360)));
    return {c * x + s * y, c * y - s * x, z, origin};
  }
  /// An entity's own system, by the format's "arbitrary axis algorithm". `normal` has length 1.
  Projection facing(Vector3 normal) const {
    const bool is_near_pole = std::max(std::abs(normal.x), std::abs(normal.y)) < 1.0 / 64;
    Vector3 first = cross(is_near_pole ? Vector3{0, 1, 0} : Vector3{0, 0, 1}, normal);
    first = 1 / first.length() * first;
    return {linear(first), linear(cross(normal, first)), linear(normal), origin};
  }
};

/// It only drops z.
inline constexpr Projection above;

}  // namespace planeflow::io::dxf
