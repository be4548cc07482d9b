// The little geometry that drawing needs: vectors, rectangles and matrices.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace planeflow::render {

struct Vec {
  double x = 0;
  double y = 0;

  friend constexpr bool operator==(Vec, Vec) = default;
  friend constexpr Vec operator+(Vec a, Vec b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Vec operator-(Vec a, Vec b) { return {a.x - b.x, a.y - b.y}; }
  friend constexpr Vec operator*(double s, Vec a) { return {s * a.x, s * a.y}; }
};

constexpr double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y; }
constexpr double cross(Vec a, Vec b) { return a.x * b.y - a.y * b.x; }
inline double norm(Vec a) { return std::sqrt(dot(a, a)); }

/// Axis-parallel; empty at first.
struct Rect {
  static constexpr double far = std::numeric_limits<double>::infinity();

  Vec min{far, far};
  Vec max{-far, -far};

  constexpr bool empty() const { return min.x > max.x || min.y > max.y; }
  constexpr Vec size() const { return max - min; }
  constexpr double longer_side() const { return std::max(size().x, size().y); }
  /// The point of the rectangle that is nearest to `p`.
  constexpr Vec clamp(Vec p) const { return {std::clamp(p.x, min.x, max.x), std::clamp(p.y, min.y, max.y)}; }
  constexpr Rect grown(double by) const { return {min - Vec{by, by}, max + Vec{by, by}}; }
  constexpr bool contains(const Rect& r) const {
    return min.x <= r.min.x && r.max.x <= max.x && min.y <= r.min.y && r.max.y <= max.y;
  }
  constexpr bool meets(const Rect& r) const {
    return min.x <= r.max.x && r.min.x <= max.x && min.y <= r.max.y && r.min.y <= max.y;
  }
  constexpr void add(Vec p) { add(Rect{p, p}); }
  constexpr void add(const Rect& r) {
    min = {std::min(min.x, r.min.x), std::min(min.y, r.min.y)};
    max = {std::max(max.x, r.max.x), std::max(max.y, r.max.y)};
  }
};

/// (x, y) -> (a x + c y + e, b x + d y + f), as SVG's matrix(a b c d e f).
struct Matrix {
  double a = 1, b = 0, c = 0, d = 1, e = 0, f = 0;

  friend constexpr bool operator==(const Matrix&, const Matrix&) = default;
  constexpr Vec operator()(Vec p) const { return {a * p.x + c * p.y + e, b * p.x + d * p.y + f}; }
  /// The least rectangle around the image of one.
  constexpr Rect around(const Rect& r) const {
    Rect image;
    if (r.empty()) return image;
    for (const Vec corner : {r.min, r.max, Vec{r.min.x, r.max.y}, Vec{r.max.x, r.min.y}}) image.add((*this)(corner));
    return image;
  }
  /// Without the translation.
  constexpr Matrix linear() const { return {a, b, c, d, 0, 0}; }
  constexpr double determinant() const { return a * d - b * c; }
  /// The largest factor by which a length grows.
  double stretch() const { return (norm({a + d, b - c}) + norm({a - d, b + c})) / 2; }
  /// Whether circles stay circles, up to the rounding that a chain of transforms leaves.
  bool keeps_circles() const { return std::min(norm({a + d, b - c}), norm({a - d, b + c})) <= 1e-12 * stretch(); }
  /// Needs a determinant other than 0.
  constexpr Matrix inverse() const {
    const double n = determinant();
    return {d / n, -b / n, -c / n, a / n, (c * f - d * e) / n, (b * e - a * f) / n};
  }

  /// First `n`, then `m`.
  friend constexpr Matrix operator*(const Matrix& m, const Matrix& n) {
    const Vec x = m.linear()({n.a, n.b}), y = m.linear()({n.c, n.d}), origin = m({n.e, n.f});
    return {x.x, x.y, y.x, y.y, origin.x, origin.y};
  }
};

}  // namespace planeflow::render
