#include "nodes/geometry/curve/arc.hpp"

namespace planeflow::geometry {
namespace {

/// Maps the unit circle to the arc's ellipse.
Affine frame(const Arc& arc) { return {arc.u.x, arc.u.y, arc.v.x, arc.v.y, arc.center.x, arc.center.y}; }

}  // namespace

Arc Arc::elliptic(Point center, Point u, Point v, double angle, double sweep) {
  Arc arc{center, u, v, angle, std::clamp(sweep, -2 * pi, 2 * pi), {}, {}};
  arc.from = frame(arc)(direction(angle));
  arc.to = std::abs(sweep) >= 2 * pi ? arc.from : frame(arc)(direction(angle + sweep));
  return arc;
}

Arc Arc::circular(Point center, double radius, double angle, double sweep) {
  return elliptic(center, {radius, 0}, {0, radius}, angle, sweep);
}

bool Arc::is_circular() const {
  constexpr double rounding = 1e-12;  // thousands of transforms in a row stay below it
  return std::min(distance(perpendicular(u), v), distance(perpendicular(u), -v)) <= rounding * norm(u);
}

double Arc::radius() const { return std::hypot(u.x, u.y); }

double Arc::greatest_radius() const { return frame(*this).stretch(); }

Point Arc::at(double t) const {
  if (t == 0) return from;
  if (t == 1) return to;
  return frame(*this)(direction(angle + t * sweep));
}

Point Arc::velocity(double t) const { return sweep * frame(*this).linear(perpendicular(direction(angle + t * sweep))); }

Arc Arc::part(double t0, double t1) const {
  return {center, u, v, angle + t0 * sweep, (t1 - t0) * sweep, at(t0), at(t1)};
}

Arc Arc::transformed(const Affine& matrix) const {
  return {matrix(center), matrix.linear(u), matrix.linear(v), angle, sweep, matrix(from), matrix(to)};
}

Box Arc::bounds() const {
  Box box = Box::around(from, to);
  const auto passes = [&](double a) {
    const double ahead = sweep < 0 ? angle - a : a - angle;
    return ahead - 2 * pi * std::floor(ahead / (2 * pi)) <= std::abs(sweep);
  };
  for (const auto axis : {&Point::x, &Point::y}) {
    const double peak = std::atan2(v.*axis, u.*axis), reach = std::hypot(u.*axis, v.*axis);
    if (passes(peak)) box.max.*axis = std::max(box.max.*axis, center.*axis + reach);
    if (passes(peak + pi)) box.min.*axis = std::min(box.min.*axis, center.*axis - reach);
  }
  return box;
}

}  // namespace planeflow::geometry
