#include "nodes/import/dxf/spline.hpp"

#include <optional>

#include <fmt/core.h>

#include "nodes/geometry/curve/cubic.hpp"
#include "nodes/import/dxf/limits.hpp"

namespace planeflow::io::dxf {
namespace {

using geometry::Bezier;
using geometry::Cubic;
using geometry::Path;
using geometry::Piece;
using geometry::Point;

/// Of a span's size: between a rational span and its cubics.
constexpr double accuracy = 1e-7;
/// Files hold about twelve digits, so weights that differ by a smaller share are equal.
constexpr double same_weight = 1e-11;

/// A control point in homogeneous coordinates.
struct Weighted {
  Point scaled;
  double weight = 1;

  Point point() const { return scaled / weight; }
};

/// The control points of a rational Bézier curve.
using Span = std::vector<Weighted>;

Weighted blend(Weighted a, Weighted b, double t) {
  return {lerp(a.scaled, b.scaled, t), std::lerp(a.weight, b.weight, t)};
}

/// The curve between knots k and k + 1, by inserting each of the two until it has full multiplicity (Boehm).
Span span_at(const Nurbs& spline, std::size_t k) {
  const auto degree = static_cast<std::size_t>(spline.degree);
  const double from = spline.knots[k], to = spline.knots[k + 1];
  Span span;
  for (std::size_t i = k - degree; i <= k; ++i)
    span.push_back({spline.weights[i] * spline.points[i], spline.weights[i]});
  for (std::size_t round = 1; round < degree; ++round) {
    for (std::size_t i = 0; i + round < degree; ++i) {
      const double low = spline.knots[k - degree + i + round], high = spline.knots[k + i + 1];
      span[i] = blend(span[i], span[i + 1], (from - low) / (high - low));
    }
  }
  for (std::size_t round = 1; round < degree; ++round) {
    for (std::size_t i = degree; i > round; --i)
      span[i] = blend(span[i - 1], span[i], (to - from) / (spline.knots[k + i - round + 1] - from));
  }
  return span;
}

std::pair<Span, Span> halves(Span span) {
  Span head;
  for (std::size_t left = span.size(); left > 0; --left) {
    head.push_back(span.front());
    for (std::size_t i = 0; i + 1 < left; ++i) span[i] = blend(span[i], span[i + 1], 0.5);
  }
  return {head, span};
}

/// With the span's own ends and velocities there.
Cubic hermite_cubic(const Span& span) {
  const auto handle = [&](Weighted end, Weighted next) {
    const double share = static_cast<double>(span.size() - 1) / 3 * next.weight / end.weight;
    return end.point() + share * (next.point() - end.point());
  };
  return {span.front().point(), handle(span.front(), span[1]), handle(span.back(), span[span.size() - 2]),
          span.back().point()};
}

void append_cubics(const Span& span, double tolerance, int halvings, std::vector<Piece>& out) {
  const Cubic cubic = hermite_cubic(span);
  const auto [head, tail] = halves(span);
  // The halves' cubics are 16 times as near to the curve, and their control points bound how far this one is from them.
  const auto is_near = [&](const Cubic& a, const Cubic& b) {
    return std::max({distance(a.p0, b.p0), distance(a.p1, b.p1), distance(a.p2, b.p2), distance(a.p3, b.p3)}) <=
           tolerance / 2;
  };
  const auto [first, second] = cubic.halves();
  if (halvings == 0 || (is_near(first, hermite_cubic(head)) && is_near(second, hermite_cubic(tail)))) {
    out.emplace_back(cubic.bezier());
  } else {
    append_cubics(head, tolerance, halvings - 1, out);
    append_cubics(tail, tolerance, halvings - 1, out);
  }
}

/// A rational quadratic is the image of a circular arc, if the cosine of half its sweep is the middle weight.
std::optional<geometry::Arc> as_arc(const Span& span) {
  constexpr double flattest = 1 - 1e-6;  // beyond it, the centre is too far away to compute with
  if (span.size() != 3) return std::nullopt;
  const double cosine = span[1].weight / std::sqrt(span[0].weight * span[2].weight), half = std::acos(cosine);
  if (!(cosine < flattest)) return std::nullopt;
  const Point from = span[0].point(), to = span[2].point(), middle = 0.5 * (from + to);
  Point u = cosine / (1 - cosine * cosine) * (span[1].point() - middle), v = (to - from) / (2 * std::sin(half));
  // A circle whose weights were rounded is still a circle.
  const Point round = std::copysign(1.0, cross(u, v)) * perpendicular(-v);
  if (distance(u, round) <= accuracy * norm(v)) u = round;
  return geometry::Arc{middle - cosine * u, u, v, -half, 2 * half, from, to};
}

void append_span(const Span& span, std::vector<Piece>& out) {
  std::vector<Point> points;
  geometry::Box box;
  bool is_rational = false;
  for (const Weighted& control : span) {
    box.add(points.emplace_back(control.point()));
    is_rational = is_rational || std::abs(control.weight - span.front().weight) > same_weight * control.weight;
  }
  if (!(box.size() > 0)) return;
  if (!is_rational || span.size() == 2) {
    out.emplace_back(Bezier(points));
  } else if (const auto arc = as_arc(span)) {
    out.emplace_back(*arc);
  } else {
    constexpr int max_halvings = 24;
    const double rounding = 0x1p-44 * (norm(box.min) + norm(box.max));
    append_cubics(span, std::max(accuracy * box.size(), rounding), max_halvings, out);
  }
}

void complete(Nurbs& spline) {
  if (spline.degree < 1 || spline.degree > Bezier::max_degree)
    throw BrokenSpline(fmt::format("its degree is {}, and must be from 1 to {}", spline.degree, Bezier::max_degree));
  const std::size_t count = spline.points.size(), order = spline.degree + 1;
  if (count < order) throw BrokenSpline(fmt::format("it has {} control points, and its degree needs {}", count, order));
  if (spline.knots.empty()) {
    for (std::size_t i = 0; i < count + order; ++i)
      spline.knots.push_back(static_cast<double>(std::clamp(i, order - 1, count)));
  }
  if (spline.weights.empty()) spline.weights.assign(count, 1);
  if (spline.knots.size() != count + order)
    throw BrokenSpline(fmt::format("it has {} knots, and needs {}", spline.knots.size(), count + order));
  if (!std::ranges::is_sorted(spline.knots)) throw BrokenSpline("its knots do not rise");
  constexpr double widest_weights = 1e9;
  const auto [least, greatest] = std::ranges::minmax(spline.weights);
  if (spline.weights.size() != count || !(least > greatest / widest_weights) || !std::isnormal(least) || least < 0)
    throw BrokenSpline("it needs a weight above 0 for each control point");
  for (double& weight : spline.weights) weight /= greatest;
}

}  // namespace

Path to_path(Nurbs spline) {
  complete(spline);
  Path path;
  for (auto k = static_cast<std::size_t>(spline.degree); k < spline.points.size(); ++k) {
    if (!(spline.knots[k] < spline.knots[k + 1])) continue;
    const std::size_t first = path.pieces.size();
    append_span(span_at(spline, k), path.pieces);
    if (path.pieces.size() > max_pieces) throw BrokenSpline(fmt::format("it makes over {} pieces", max_pieces));
    if (first == 0 || first == path.pieces.size()) continue;
    // Neighbouring spans find their joint each by its own arithmetic.
    const Point joint = end(path.pieces[first - 1]);
    if (auto* arc = std::get_if<geometry::Arc>(&path.pieces[first])) {
      arc->from = joint;
    } else {
      std::get<Bezier>(path.pieces[first]).points().front() = joint;
    }
  }
  return path;
}

Path spline_through(std::vector<Point> points, bool closed, Point start_direction, Point end_direction) {
  const auto is_same = [](Point a, Point b) { return !std::isnormal(distance(a, b)); };
  points.erase(std::unique(points.begin(), points.end(), is_same), points.end());
  while (closed && points.size() > 1 && is_same(points.front(), points.back())) points.pop_back();
  const std::size_t count = points.size();
  if (count < 2) return {};
  const auto chord = [&](std::size_t i) { return points[(i + 1) % count] - points[i]; };

  // Equal curvature on both sides of each point is a linear system. Its diagonal is twice the rest of each row, so
  // every sweep gains at least a bit.
  std::vector<Point> velocities(count);
  for (int sweep = 0; sweep < std::numeric_limits<double>::digits; ++sweep) {
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t before = (i + count - 1) % count, after = (i + 1) % count;
      const bool is_first = !closed && i == 0, is_last = !closed && after == 0;
      const double forward = is_first ? 1 : is_last ? 0 : norm(chord(before)) / (norm(chord(before)) + norm(chord(i)));
      const Point given = is_first ? start_direction : is_last ? end_direction : Point{};
      velocities[i] = given != Point{} ? normalized(given)
                                       : 0.5 * lerp(3 * normalized(chord(before)) - velocities[before],
                                                    3 * normalized(chord(i)) - velocities[after], forward);
    }
  }
  Path path{.closed = closed};
  for (std::size_t i = 0; i < (closed ? count : count - 1); ++i) {
    const std::size_t next = (i + 1) % count;
    const double third = norm(chord(i)) / 3;
    path.pieces.emplace_back(
        Bezier{points[i], points[i] + third * velocities[i], points[next] - third * velocities[next], points[next]});
  }
  return path;
}

}  // namespace planeflow::io::dxf
