#include "nodes/geometry/curve/cubic.hpp"

#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/roots.hpp"

namespace planeflow::geometry {
namespace {

/// A squared distance that dips by less than this share of itself is level. Were rounding taken for a dip, a point or
/// an arc around the origin would be halved without end.
constexpr double level = 1 - 16 * std::numeric_limits<double>::epsilon();
/// Reached only at a cusp on the origin, where the halves shrink fourfold each time.
constexpr int max_halvings = 30;

/// The Bernstein coefficients of the squared distance from the origin.
std::array<double, 7> squared_norm(const Cubic& c) {
  return {dot(c.p0, c.p0),
          dot(c.p0, c.p1),
          0.4 * dot(c.p0, c.p2) + 0.6 * dot(c.p1, c.p1),
          0.1 * dot(c.p0, c.p3) + 0.9 * dot(c.p1, c.p2),
          0.4 * dot(c.p1, c.p3) + 0.6 * dot(c.p2, c.p2),
          dot(c.p2, c.p3),
          dot(c.p3, c.p3)};
}

/// Where a cubic whose distance from the origin falls and then rises is nearest.
double only_minimum(const Cubic& c, double guess) {
  constexpr double converged = 1e-8;
  const auto recession = [&](double t) {
    const Point at = c.at(t), velocity = c.velocity(t);
    return ValueAndSlope{dot(at, velocity), dot(velocity, velocity) + dot(at, c.acceleration(t))};
  };
  return rising_root(recession, guess, converged);
}

void offer(Point candidate, Foot& best) {
  if (dot(candidate, candidate) < best.distance * best.distance) best = {candidate, norm(candidate)};
}

/// A polynomial lies above its least coefficient, and has no more extremes than its coefficients have.
void lower_to_origin(const Cubic& c, Foot& best, int halvings) {
  const std::array<double, 7> squared = squared_norm(c);
  const auto least = std::min_element(squared.begin(), squared.end());
  if (*least >= best.distance * best.distance) return;
  const bool is_valley =
      std::is_sorted(squared.begin(), least, std::greater<>()) && std::is_sorted(least, squared.end());
  if (*least >= level * std::min(squared.front(), squared.back()) || halvings == max_halvings) {
    offer(c.p0, best);
    offer(c.p3, best);
  } else if (is_valley) {
    offer(c.at(only_minimum(c, static_cast<double>(least - squared.begin()) / 6)), best);
  } else {
    const auto [head, tail] = c.halves();
    offer(head.p3, best);
    lower_to_origin(head, best, halvings + 1);
    lower_to_origin(tail, best, halvings + 1);
  }
}

}  // namespace

Cubic Cubic::of(const Bezier& curve) {
  const auto p = curve.points();
  if (p.size() == 2) return segment(p[0], p[1]);
  if (p.size() == 3) return {p[0], p[0] + (p[1] - p[0]) / 1.5, p[2] + (p[1] - p[2]) / 1.5, p[2]};
  return {p[0], p[1], p[2], p[3]};
}

Cubic Cubic::between(const Heading& a, const Heading& b) {
  const double cos_half_turn = norm(a.tangent + b.tangent) / 2;
  const double handle = distance(a.at, b.at) / (1.5 * (1 + cos_half_turn));
  return {a.at, a.at + handle * a.tangent, b.at - handle * b.tangent, b.at};
}

void Cubic::lower_to_nearest(Point p, Foot& best) const {
  Foot relative{{}, best.distance};
  lower_to_origin({p0 - p, p1 - p, p2 - p, p3 - p}, relative, 0);
  if (relative.distance < best.distance) best = {p + relative.at, relative.distance};
}

void append_cubics(const Piece& piece, double tolerance, std::vector<Cubic>& out) {
  if (const auto* bezier = std::get_if<Bezier>(&piece); bezier != nullptr && bezier->degree() <= 3) {
    out.push_back(Cubic::of(*bezier));
    return;
  }
  for (const Bezier& curve : to_cubics(piece, tolerance)) out.push_back(Cubic::of(curve));
}

}  // namespace planeflow::geometry
