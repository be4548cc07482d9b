#include "nodes/geometry/distance/trim/bow.hpp"

#include <array>
#include <tuple>

namespace planeflow::geometry::distances {
namespace {

/// How far one bow is above another, on each of the stretches between their crossings.
struct Comparison {
  struct Stretch {
    double from, to;
    double lead;
  };

  std::array<Stretch, 3> stretches{};
  std::size_t count = 0;
  double widest = 0;  ///< the greatest gap seen

  void add(double from, double to, double lead) {
    stretches[count++] = {from, to, lead};
    widest = std::max(widest, std::abs(lead));
  }
};

double gap_at(const Bow& a, const Bow& b, double x) { return a.height_at(x) - b.height_at(x); }

double larger(double a, double b) { return std::abs(a) > std::abs(b) ? a : b; }

Comparison compare_segments(const Bow& a, const Bow& b, double from, double to) {
  const double first = gap_at(a, b, from), last = gap_at(a, b, to);
  Comparison found;
  if (first * last < 0) {
    const double crossing = std::min(from + (to - from) * (first / (first - last)), to);
    found.add(from, crossing, first);
    found.add(crossing, to, last);
  } else {
    found.add(from, to, larger(first, last));
  }
  return found;
}

/// Where the circles of two bows meet, in rising x; infinite where they do not. The circle of `a` is
/// left + (s tangent + s^2 k / 2 normal) / (1 + s^2 k^2 / 4), which turns the equation of `b` into a quadratic in s.
std::array<double, 2> meetings(const Bow& a, const Bow& b) {
  const Point apart = a.left - b.left, normal = perpendicular(a.tangent);
  const Point gradient = perpendicular(b.tangent) - b.curvature * apart;
  const double constant = cross(b.tangent, apart) - b.curvature / 2 * dot(apart, apart);
  const double linear = dot(gradient, a.tangent), half = a.curvature / 2;
  const double quadratic = half * (constant * half + dot(gradient, normal)) - b.curvature / 2;
  const double discriminant = linear * linear - 4 * quadratic * constant;
  if (!(discriminant > 0)) return {infinity, infinity};
  const double q = -(linear + std::copysign(std::sqrt(discriminant), linear)) / 2;
  const auto x_at = [&](double s) {
    const double x = a.left.x + s * (a.tangent.x + s * half * normal.x) / (1 + (s * half) * (s * half));
    return std::isnan(x) ? infinity : x;
  };
  const double first = x_at(constant / q), second = x_at(q / quadratic);
  return {std::min(first, second), std::max(first, second)};
}

Comparison compare_arcs(const Bow& a, const Bow& b, double from, double to) {
  Comparison found;
  // At two places, since they may touch at one.
  const auto add = [&](double low, double high) {
    const double inset = (high - low) / 8;
    found.add(low, high, larger(gap_at(a, b, low + inset), gap_at(a, b, (low + high) / 2 + inset)));
  };
  for (const double x : meetings(a, b)) {
    if (x <= from || x >= to) continue;
    add(from, x);
    from = x;
  }
  add(from, to);
  return found;
}

/// Of bows that are near between `from` and `to`: whether they run against each other, and do more than touch.
bool make_a_slit(const Bow& a, const Bow& b, double from, double to, double slit) {
  const double shorter = std::min(distance(a.left, a.right), distance(b.left, b.right));
  return a.runs_right != b.runs_right && to - from > slit &&
         std::abs(a.curvature - b.curvature) * shorter * shorter / 8 <= slit &&
         std::abs(larger(gap_at(a, b, from), gap_at(a, b, to))) <= slit;
}

/// Whether a line along the chord of `a` passes between the two, with more than `gap` to spare. `side` is 1 if `b` is
/// to be above it, and -1 if below.
bool is_clear_of(const Bow& a, const Bow& b, double side, double gap) {
  const Point chord = a.right - a.left;
  const double least = gap * (chord.x + std::abs(chord.y));
  return side * cross(chord, b.left - a.left) > least && side * cross(chord, b.right - a.left) > least;
}

/// Any order will do, so long as a pair is always worked out the same way round.
bool goes_first(const Bow& a, const Bow& b) {
  return std::tie(b.left.x, b.left.y, b.right.x, b.right.y, b.curvature) <
         std::tie(a.left.x, a.left.y, a.right.x, a.right.y, a.curvature);
}

}  // namespace

std::optional<double> next_crossing(const Bow& lower, const Bow& upper, double now, const Margins& margins) {
  const double from = std::max(lower.left.x, upper.left.x), to = std::min(lower.right.x, upper.right.x);
  if (to <= now) return std::nullopt;

  const double gap = bulge(lower.right - lower.left, lower.curvature) +
                     bulge(upper.right - upper.left, upper.curvature) + margins.slit;
  if (is_clear_of(lower, upper, 1, gap) || is_clear_of(upper, lower, -1, gap)) return std::nullopt;

  const bool is_lower_first = goes_first(lower, upper);
  const Bow &first = is_lower_first ? lower : upper, &second = is_lower_first ? upper : lower;
  const Comparison found = lower.curvature == 0 && upper.curvature == 0 ? compare_segments(first, second, from, to)
                                                                        : compare_arcs(first, second, from, to);
  if (found.widest <= margins.slit && make_a_slit(first, second, from, to, margins.slit)) {
    return lower.runs_right ? std::nullopt : std::optional(now);
  }
  for (std::size_t i = 0; i < found.count; ++i) {
    const Comparison::Stretch& stretch = found.stretches[i];
    if (stretch.to > now && (is_lower_first ? stretch.lead : -stretch.lead) > margins.noise) {
      return std::max(stretch.from, now);
    }
  }
  return std::nullopt;
}

}  // namespace planeflow::geometry::distances
