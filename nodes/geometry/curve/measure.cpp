#include "nodes/geometry/curve/measure.hpp"

#include <numeric>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/vectorized.hpp"
#include "nodes/geometry/curve/approximate.hpp"

namespace planeflow::geometry {
namespace {

/// A formula is measured on cubics this near to it, relative to its size: quadrature alone could step over a spike.
constexpr double formula_accuracy = 1e-8;

double integrate_speed(const auto& velocity) {
  constexpr double accuracy = 1e-10;
  constexpr unsigned most_halvings = 16;  // they run out only at a cusp, where little is left
  const auto speed = [&](double t) { return norm(velocity(t)); };
  return boost::math::quadrature::gauss_kronrod<double, 15>::integrate(speed, 0, 1, most_halvings, accuracy);
}

/// Gauss's rule of 30 points on [0, 1], and two of no weight to fill the vector instructions.
struct GaussRule {
  static constexpr std::size_t size = 32;
  std::array<double, size> places{}, weights{};

  GaussRule() {
    using Rule = boost::math::quadrature::gauss<double, 30>;
    for (std::size_t i = 0; i < 30; ++i) {
      places[i] = 0.5 + (i % 2 == 0 ? 0.5 : -0.5) * Rule::abscissa()[i / 2];
      weights[i] = Rule::weights()[i / 2] / 2;
    }
  }
};

/// For a velocity whose control points are within 1/√2 of its mean, relatively. Its complex roots are then so far from
/// [0, 1] that the rule's error, about 1.8^-60, is that of rounding.
PLANEFLOW_VECTORIZED double integrate_steady_speed(Point first, Point slope, Point bend) {
  static const GaussRule rule;
  std::array<double, 4> sums{};
  for (std::size_t row = 0; row < GaussRule::size; row += sums.size()) {
    for (std::size_t i = 0; i < sums.size(); ++i) {
      const double t = rule.places[row + i];
      sums[i] += rule.weights[row + i] * norm(first + t * (slope + t * bend));
    }
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

std::vector<Bezier> cubics_of(const FormulaPiece& piece) {
  return to_beziers(piece, formula_accuracy * piece.bounds().size());
}

double length_of(const Line& line) { return distance(line.a, line.b); }

double length_of(const Bezier& bezier) {
  if (bezier.degree() == 1) return distance(bezier.start(), bezier.end());
  const Bezier hodograph = bezier.derivative();
  if (bezier.degree() > 3) return integrate_speed([&](double t) { return hodograph.at(t); });
  const auto p = hodograph.points();
  const Point bend = p.size() == 3 ? p[2] - 2 * p[1] + p[0] : Point{}, slope = p.back() - p[0] - bend;
  const Point mean = bezier.end() - bezier.start();
  const bool is_steady = std::ranges::all_of(p, [&](Point v) { return 2 * dot(v - mean, v - mean) < dot(mean, mean); });
  if (is_steady) return integrate_steady_speed(p[0], slope, bend);
  return integrate_speed([&, first = p[0]](double t) { return first + t * (slope + t * bend); });
}

double length_of(const Arc& arc) {
  if (arc.is_circular()) return arc.radius() * std::abs(arc.sweep);
  return integrate_speed([&](double t) { return arc.velocity(t); });
}

double length_of(const FormulaPiece& piece) {
  double sum = 0;
  for (const Bezier& cubic : cubics_of(piece)) sum += length_of(cubic);
  return sum;
}

// The signed area between a piece and its chord.

double bulge_of(const Line& /*line*/) { return 0; }

double bulge_of(const Arc& arc) { return cross(arc.u, arc.v) * (arc.sweep - std::sin(arc.sweep)) / 2; }

double bulge_of(const Bezier& bezier) {
  if (bezier.degree() == 1) return 0;
  if (bezier.degree() == 2) return cross(bezier.points()[1] - bezier.start(), bezier.end() - bezier.start()) / 3;
  if (const auto p = bezier.points(); p.size() == 4) {
    const Point a = p[1] - p[0], b = p[2] - p[0], c = p[3] - p[0];
    return 3 * (cross(a, b) + cross(a, c) + 2 * cross(b, c)) / 20;
  }
  const Bezier local = bezier.transformed(Affine::translation(-bezier.start()));
  // 30 points are exact up to degree 30; halving leaves nothing of the last two degrees' error.
  const auto swept = [&](double t) { return cross(local.at(t), local.velocity(t)) / 2; };
  using Rule = boost::math::quadrature::gauss<double, 30>;
  return Rule::integrate(swept, 0.0, 0.5) + Rule::integrate(swept, 0.5, 1.0);
}

double bulge_of(const FormulaPiece& piece) {
  const Point origin = piece.start();
  double sum = 0;
  for (const Bezier& cubic : cubics_of(piece)) {
    sum += bulge_of(cubic) + cross(cubic.start() - origin, cubic.end() - origin) / 2;
  }
  return sum;
}

/// In the order of the paths, whatever the number of threads.
double sum_over_paths(const Curves& curves, double (*measure)(const Path&)) {
  constexpr std::size_t chunk = 128;
  std::vector<const Path*> paths;
  for (const Shape& shape : curves) {
    for (const Path& path : shape.paths) paths.push_back(&path);
  }
  std::vector<double> terms(paths.size());
  parallel_for(paths.size(), chunk, [&](std::size_t i) { terms[i] = measure(*paths[i]); });
  return std::accumulate(terms.begin(), terms.end(), 0.0);
}

}  // namespace

double length(const Piece& piece) {
  return std::visit([](const auto& curve) { return length_of(curve); }, piece);
}

double length(const Path& path) {
  double sum = 0;
  for (const Piece& piece : path.pieces) sum += length(piece);
  return sum;
}

double length(const Curves& curves) { return sum_over_paths(curves, length); }

double signed_area(const Path& path) {
  if (path.pieces.empty()) return 0;
  const Point origin = start(path.pieces.front());
  double sum = 0;
  for (const Piece& piece : path.pieces) {
    sum += std::visit([](const auto& curve) { return bulge_of(curve); }, piece);
    sum += cross(start(piece) - origin, end(piece) - origin) / 2;
  }
  return sum;
}

double area(const Curves& curves) {
  return std::abs(sum_over_paths(curves, [](const Path& path) { return path.closed ? signed_area(path) : 0; }));
}

double rounding_error(const Piece& piece) {
  // A part and its bounds take three runs of de Casteljau's scheme, each level of which adds under 3 epsilons.
  constexpr double per_step = 16 * std::numeric_limits<double>::epsilon();
  if (const auto* bezier = std::get_if<Bezier>(&piece)) {
    const Box hull = bezier->hull_bounds();
    return per_step * bezier->degree() * std::max({-hull.min.x, -hull.min.y, hull.max.x, hull.max.y});
  }
  const auto* arc = std::get_if<Arc>(&piece);
  return arc != nullptr ? per_step * (norm(arc->center) + arc->greatest_radius()) : 0;
}

double project(const Piece& piece, Point p, double guess) {
  const auto* line = std::get_if<Line>(&piece);
  const double least = line != nullptr && !line->ray ? -infinity : 0, greatest = line != nullptr ? infinity : 1;
  // Gauss-Newton converges quadratically for a point near the curve; where the curve all but stops, by halves.
  constexpr int tries = 32;
  constexpr double long_step = 1e-3;  // a shorter one that gains nothing has met rounding, and did not overshoot
  double t = guess, step = 0;
  Point off = p - point_at(piece, t);
  for (int i = 0; i < tries && off != Point{}; ++i) {
    if (step == 0) {
      const Point velocity = velocity_at(piece, t);
      step = std::clamp(t + dot(off, velocity) / dot(velocity, velocity), least, greatest) - t;
      if (!std::isfinite(step) || step == 0) break;
    }
    const double next = std::clamp(t + step, least, greatest);
    if (const Point next_off = p - point_at(piece, next); dot(next_off, next_off) < dot(off, off)) {
      t = next;
      off = next_off;
      step = 0;
    } else if (std::abs(step) > long_step) {
      step /= 4;
    } else {
      break;
    }
  }
  return t;
}

}  // namespace planeflow::geometry
