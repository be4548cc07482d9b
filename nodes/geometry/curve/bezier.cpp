#include "nodes/geometry/curve/bezier.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/curve/roots.hpp"

namespace planeflow::geometry {
namespace {

/// Room for the coefficients of the product of two curves.
using Coefficients = std::array<double, 2 * Bezier::max_degree + 1>;

double value_at(std::span<const double> coefficients, double t) {
  Coefficients row;
  std::copy(coefficients.begin(), coefficients.end(), row.begin());
  for (std::size_t n = coefficients.size() - 1; n > 0; --n) {
    for (std::size_t i = 0; i < n; ++i) row[i] = (1 - t) * row[i] + t * row[i + 1];
  }
  return row[0];
}

/// The last two points of de Casteljau's scheme: the curve's point divides them, and its tangent joins them.
std::pair<Point, Point> last_leg(std::span<const Point> p, double t) {
  if (p.size() == 2) return {p[0], p[1]};
  if (p.size() == 3) return {lerp(p[0], p[1], t), lerp(p[1], p[2], t)};
  if (p.size() == 4) {
    const Point middle = lerp(p[1], p[2], t);
    return {lerp(lerp(p[0], p[1], t), middle, t), lerp(middle, lerp(p[2], p[3], t), t)};
  }
  std::array<Point, Bezier::max_degree + 1> row;
  std::copy(p.begin(), p.end(), row.begin());
  for (std::size_t n = p.size() - 1; n > 1; --n) {
    for (std::size_t i = 0; i < n; ++i) row[i] = lerp(row[i], row[i + 1], t);
  }
  return {row[0], row[1]};
}

/// As lerp(), but a coordinate that `a` and `b` share stays exact, so parts of level lines stay level.
[[gnu::always_inline]] inline Point between(Point a, Point b, double t) { return t == 1 ? b : a + t * (b - a); }

/// Calls visit(t) where the Bernstein polynomial a, b, c is zero in (0, 1).
template <class Visit>
void quadratic_roots(double a, double b, double c, const Visit& visit) {
  const double bend = a - 2 * b + c, half_slope = b - a, discriminant = b * b - a * c;
  if (discriminant <= 0) return;
  const double q = -(half_slope + std::copysign(std::sqrt(discriminant), half_slope));
  for (const double t : {q / bend, a / q}) {
    if (t > 0 && t < 1) visit(t);
  }
}

}  // namespace

void Bezier::take_many(std::span<const Point> points) {
  if (count_ < 2 || count_ > max_degree + 1) {
    throw Error(fmt::format("a Bézier curve has 2 to {} control points, not {}", max_degree + 1, count_));
  }
  many_.assign(points.begin(), points.end());
}

Point Bezier::at(double t) const {
  if (t == 0) return start();
  if (t == 1) return end();
  const auto [a, b] = last_leg(points(), t);
  return between(a, b, t);
}

Point Bezier::velocity(double t) const {
  const auto [a, b] = last_leg(points(), t);
  return degree() * (b - a);
}

Bezier Bezier::derivative() const {
  const auto p = points();
  if (degree() == 1) return {p[1] - p[0], p[1] - p[0]};
  Bezier result(p.subspan(1));
  for (std::size_t i = 0; i + 1 < p.size(); ++i) result.points()[i] = degree() * (p[i + 1] - p[i]);
  return result;
}

std::pair<Bezier, Bezier> Bezier::split(double t) const {
  if (degree() == 3) {  // unrolled, it stays in registers
    const Point a = between(few_[0], few_[1], t), b = between(few_[1], few_[2], t), c = between(few_[2], few_[3], t);
    const Point ab = between(a, b, t), bc = between(b, c, t), middle = between(ab, bc, t);
    return {Bezier{few_[0], a, ab, middle}, Bezier{middle, bc, c, few_[3]}};
  }
  std::pair<Bezier, Bezier> halves{*this, *this};
  const auto head = halves.first.points(), tail = halves.second.points();
  for (std::size_t step = 1; step < count_; ++step) {
    for (std::size_t i = 0; i + step < count_; ++i) tail[i] = between(tail[i], tail[i + 1], t);
    head[step] = tail[0];
  }
  return halves;
}

Bezier Bezier::part(double from, double to) const {
  const double low = std::min(from, to), high = std::max(from, to);
  Bezier result = high == 1 ? *this : split(high).first;
  if (low != 0) result = high == 0 ? split(low).first.part(1, 0) : result.split(low / high).second;
  const auto p = result.points();
  if (from > to) std::reverse(p.begin(), p.end());
  // Neighbouring parts must share their common end to the last bit.
  p.front() = at(from);
  p.back() = at(to);
  return result;
}

Bezier Bezier::transformed(const Affine& matrix) const {
  Bezier result = *this;
  for (Point& p : result.points()) p = matrix(p);
  return result;
}

Box Bezier::hull_bounds() const {
  Box box;
  for (const Point p : points()) box.add(p);
  return box;
}

Box Bezier::bounds() const {
  Box box = Box::around(start(), end());
  if (box.contains(hull_bounds())) return box;
  const auto p = points();
  for (const auto axis : {&Point::x, &Point::y}) {
    Coefficients slopes;
    for (std::size_t i = 0; i + 1 < count_; ++i) slopes[i] = p[i + 1].*axis - p[i].*axis;
    if (degree() == 2) {
      if (const double t = slopes[0] / (slopes[0] - slopes[1]); t > 0 && t < 1) box.add(at(t));
    } else if (degree() == 3) {
      quadratic_roots(slopes[0], slopes[1], slopes[2], [&](double t) { box.add(at(t)); });
    } else {
      for (const double t : sign_changes(std::span(slopes).first(count_ - 1))) box.add(at(t));
    }
  }
  return box;
}

int wang_depth(const Bezier& curve, double tolerance) {
  const auto p = curve.points();
  double bend = 0;
  for (std::size_t i = 0; i + 2 < p.size(); ++i) {
    const Point second = p[i + 2] - 2 * p[i + 1] + p[i];
    bend = std::max({bend, std::abs(second.x), std::abs(second.y)});
  }
  int depth = 0;
  for (double error = curve.degree() * (curve.degree() - 1) * bend / 8; error > tolerance; error /= 4) {
    check_count(std::ldexp(1.0, ++depth), "chords", "use a larger tolerance");
  }
  return depth;
}

std::vector<double> sign_changes(std::span<const double> coefficients) {
  const auto [least, greatest] = std::minmax_element(coefficients.begin(), coefficients.end());
  if (coefficients.size() < 2 || *least >= 0 || *greatest <= 0) return {};
  // Between the sign changes of its derivative the polynomial is monotone.
  std::vector<double> slopes(coefficients.size() - 1);
  for (std::size_t i = 0; i < slopes.size(); ++i) slopes[i] = coefficients[i + 1] - coefficients[i];
  std::vector<double> turns = sign_changes(slopes);
  turns.push_back(1);

  std::vector<double> roots;
  double from = 0, value_from = coefficients.front();
  for (const double to : turns) {
    const double value_to = value_at(coefficients, to);
    if (value_to == 0) continue;
    if (value_from != 0 && (value_from < 0) != (value_to < 0)) {
      const auto keeps_sign = [&](double t) { return (value_at(coefficients, t) < 0) == (value_from < 0); };
      roots.push_back(bisect({from, to}, keeps_sign).middle());
    }
    from = to;
    value_from = value_to;
  }
  return roots;
}

}  // namespace planeflow::geometry
