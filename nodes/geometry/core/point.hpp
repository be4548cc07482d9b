// Points, boxes and affine maps of the plane.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace planeflow::geometry {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double pi = 3.141592653589793;

/// A point or a vector. Throughout, a positive turn leads from +x to +y, and "left" is that side of a direction.
struct Point {
  double x = 0;
  double y = 0;

  friend constexpr bool operator==(Point, Point) = default;
  friend constexpr Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  friend constexpr Point operator-(Point a) { return {-a.x, -a.y}; }
  friend constexpr Point operator*(double s, Point a) { return {s * a.x, s * a.y}; }
  friend constexpr Point operator*(Point a, double s) { return s * a; }
  friend constexpr Point operator/(Point a, double s) { return {a.x / s, a.y / s}; }
  constexpr Point& operator+=(Point b) { return *this = *this + b; }
};

constexpr double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
constexpr double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
/// `a` after a positive quarter turn.
constexpr Point perpendicular(Point a) { return {-a.y, a.x}; }
/// Exactly `a` at 0 and exactly `b` at 1.
constexpr Point lerp(Point a, Point b, double t) { return (1 - t) * a + t * b; }
inline double norm(Point a) { return std::sqrt(dot(a, a)); }
inline double distance(Point a, Point b) { return norm(b - a); }
inline bool is_finite(Point a) { return std::isfinite(a.x) && std::isfinite(a.y); }

/// The zero vector stays zero.
inline Point normalized(Point a) {
  const double length = norm(a);
  return length > 0 ? a / length : a;
}

/// The parameter in [0, 1] of the point of segment ab that is nearest to `p`.
constexpr double project_on_segment(Point p, Point a, Point b) {
  const double squared_length = dot(b - a, b - a);
  return squared_length > 0 ? std::clamp(dot(p - a, b - a) / squared_length, 0.0, 1.0) : 0.0;
}

inline double distance_to_segment(Point p, Point a, Point b) {
  return norm(p - a - project_on_segment(p, a, b) * (b - a));
}

/// The unit vector at an angle in radians; exact at the doubles nearest to multiples of a quarter turn.
Point direction(double angle);

constexpr double radians(double degrees) { return degrees / 180 * pi; }

/// A closed, axis-parallel box; empty at first.
struct Box {
  Point min{infinity, infinity};
  Point max{-infinity, -infinity};

  static constexpr Box around(Point a, Point b) {
    return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
  }

  friend constexpr bool operator==(const Box&, const Box&) = default;
  constexpr bool empty() const { return min.x > max.x || min.y > max.y; }
  constexpr double width() const { return max.x - min.x; }
  constexpr double height() const { return max.y - min.y; }
  /// The longer side; 0 if empty.
  constexpr double size() const { return empty() ? 0 : std::max(width(), height()); }
  constexpr Point center() const { return 0.5 * (min + max); }
  constexpr Box grown(double by) const { return {min - Point{by, by}, max + Point{by, by}}; }
  constexpr bool contains(Point p) const { return min.x <= p.x && p.x <= max.x && min.y <= p.y && p.y <= max.y; }
  constexpr bool contains(const Box& b) const { return b.empty() || (contains(b.min) && contains(b.max)); }
  constexpr bool meets(const Box& b) const {
    return min.x <= b.max.x && b.min.x <= max.x && min.y <= b.max.y && b.min.y <= max.y;
  }

  constexpr void add(Point p) { add(Box{p, p}); }
  constexpr void add(const Box& b) {
    min = {std::min(min.x, b.min.x), std::min(min.y, b.min.y)};
    max = {std::max(max.x, b.max.x), std::max(max.y, b.max.y)};
  }
};

/// 0 inside the box.
inline double distance(const Box& box, Point p) {
  return norm({std::max({box.min.x - p.x, 0.0, p.x - box.max.x}), std::max({box.min.y - p.y, 0.0, p.y - box.max.y})});
}

/// (x, y) -> (a x + c y + e, b x + d y + f), as SVG's matrix(a b c d e f).
struct Affine {
  double a = 1, b = 0, c = 0, d = 1, e = 0, f = 0;

  static constexpr Affine translation(Point by) { return {1, 0, 0, 1, by.x, by.y}; }
  static constexpr Affine scaling(double x, double y) { return {x, 0, 0, y, 0, 0}; }
  /// By an angle in radians; quarter turns are exact.
  static Affine rotation(double angle);

  friend constexpr bool operator==(const Affine&, const Affine&) = default;
  constexpr Point linear(Point v) const { return {a * v.x + c * v.y, b * v.x + d * v.y}; }
  constexpr Point operator()(Point p) const { return linear(p) + Point{e, f}; }
  constexpr double determinant() const { return a * d - b * c; }
  /// The largest factor by which a length grows.
  double stretch() const;
  /// Needs a determinant other than 0.
  Affine inverse() const;

  /// First `n`, then `m`.
  friend constexpr Affine operator*(const Affine& m, const Affine& n) {
    const Point x = m.linear({n.a, n.b}), y = m.linear({n.c, n.d}), origin = m({n.e, n.f});
    return {x.x, x.y, y.x, y.y, origin.x, origin.y};
  }
};

}  // namespace planeflow::geometry
