#include "render/steps.hpp"

#include <numbers>

namespace planeflow::render {
namespace {

Vec middle(Vec a, Vec b) { return 0.5 * (a + b); }

}  // namespace

std::array<Cubic, 2> halves(const Cubic& curve) {
  const Vec a = middle(curve[0], curve[1]), b = middle(curve[1], curve[2]), c = middle(curve[2], curve[3]);
  const Vec left = middle(a, b), right = middle(b, c), centre = middle(left, right);
  return {Cubic{curve[0], a, left, centre}, Cubic{centre, right, c, curve[3]}};
}

/// By chords, whose error falls fourfold as their number doubles; that is extrapolated away.
double length(const Cubic& curve, const Matrix& metric) {
  const auto by_chords = [&](int count) {
    double sum = 0;
    for (int i = 0; i < count; ++i) {
      sum += norm(metric(point_at(curve, (i + 1.0) / count) - point_at(curve, 1.0 * i / count)));
    }
    return sum;
  };
  return (4 * by_chords(128) - by_chords(64)) / 3;
}

double length(const Step& step, const Matrix& metric) {
  if (step.verb == Verb::move) return 0;
  if (step.verb == Verb::cubic) return length(step.cubic(), metric);
  if (step.verb != Verb::arc) return norm(metric(step.to - step.from));
  constexpr double accuracy = 1e-8;
  double sum = 0;
  for (const Cubic& cubic : step.arc().to_cubics(step.from, step.to, accuracy * step.arc().frame().stretch())) {
    sum += length(cubic, metric);
  }
  return sum;
}

std::vector<Vec> turning_points(const Arc& arc) {
  const double from = arc.angle / std::numbers::pi, to = (arc.angle + arc.sweep) / std::numbers::pi;
  std::vector<Vec> points;
  for (double half_turns = std::floor(std::min(from, to)) + 1; half_turns < std::max(from, to); ++half_turns) {
    points.push_back(std::fmod(half_turns, 2) == 0 ? arc.center + arc.u : arc.center - arc.u);
  }
  if (to < from) std::reverse(points.begin(), points.end());
  return points;
}

Rect hull(std::span<const Step> steps) {
  Rect all;
  for (const Step& step : steps) all.add(step.hull());
  return all;
}

bool is_dot(std::span<const Step> subpath, double within) {
  const Rect near = Rect{subpath.front().to, subpath.front().to}.grown(within);
  return subpath.size() > 1 &&
         std::ranges::all_of(subpath, [&](const Step& step) { return near.contains(step.hull()); });
}

void copy_steps(std::span<const Step> steps, Path& to) {
  for (const Step& step : steps) step.verb == Verb::close ? to.close() : to.append(step);
}

}  // namespace planeflow::render
