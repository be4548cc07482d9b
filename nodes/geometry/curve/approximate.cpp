#include "nodes/geometry/curve/approximate.hpp"

#include "nodes/geometry/core/limits.hpp"

namespace planeflow::geometry {
namespace {

std::size_t step_count(double wanted) {
  check_count(wanted, "pieces", "use a larger tolerance");
  return std::max<std::size_t>(1, static_cast<std::size_t>(std::ceil(wanted)));
}

std::vector<double> even_steps(double wanted) {
  const std::size_t count = step_count(wanted);
  std::vector<double> steps(count + 1);
  for (std::size_t i = 0; i <= count; ++i) steps[i] = static_cast<double>(i) / static_cast<double>(count);
  return steps;
}

/// A bound on the norm of a derivative of the curve, from the hull of its control points.
double derivative_bound(Bezier curve, int order) {
  if (curve.degree() < order) return 0;
  for (int i = 0; i < order; ++i) curve = curve.derivative();
  double greatest = 0;
  for (const Point p : curve.points()) greatest = std::max(greatest, norm(p));
  return greatest;
}

double steps_for(double error_of_one_step, double tolerance, int order) {
  return error_of_one_step > 0 ? std::pow(error_of_one_step / tolerance, 1.0 / order) : 1;
}

std::vector<Bezier> arc_cubics(const Arc& arc, double tolerance) {
  // The cubic through an arc's ends and middle is off by under 2e-5 r a^6 for a sweep a of at most a quarter turn.
  const double sweep = std::abs(arc.sweep);
  const double needed = sweep * steps_for(2e-5 * arc.greatest_radius(), tolerance, 6);
  const std::vector<double> t = even_steps(std::max(needed, sweep / (pi / 2) * (1 - 1e-12)));
  const double handle = sweep > 0 ? 4.0 / 3 * std::tan(sweep * t[1] / 4) / sweep : 0;
  std::vector<Bezier> cubics;
  for (std::size_t i = 1; i < t.size(); ++i) {
    const Point from = arc.at(t[i - 1]), to = arc.at(t[i]);
    cubics.push_back({from, from + handle * arc.velocity(t[i - 1]), to - handle * arc.velocity(t[i]), to});
  }
  return cubics;
}

}  // namespace

std::size_t chord_count(const Arc& arc, double tolerance) {
  const double sweep = std::abs(arc.sweep);
  const double needed = std::max(sweep * steps_for(arc.greatest_radius() / 8, tolerance, 2), sweep / (pi / 2));
  // A whole number of steps to each quarter turn puts corners on the extremes of an upright circle.
  const double quarters = std::max(1.0, std::round(sweep / (pi / 2)));
  return step_count(quarters * std::ceil(needed / quarters));
}

std::vector<double> flatten(const Piece& piece, double tolerance) {
  // A chord over a step h is off by at most h^2 / 8 times the second derivative.
  if (const auto* bezier = std::get_if<Bezier>(&piece)) {
    return even_steps(steps_for(derivative_bound(*bezier, 2) / 8, tolerance, 2));
  }
  if (const auto* arc = std::get_if<Arc>(&piece)) return even_steps(static_cast<double>(chord_count(*arc, tolerance)));
  if (const auto* formula = std::get_if<FormulaPiece>(&piece)) return formula->formula->flatten(*formula, tolerance);
  return {0, 1};
}

std::vector<Point> flatten(const Path& path, double tolerance) {
  std::vector<Point> corners;
  for (const Piece& piece : path.pieces) {
    if (corners.empty()) corners.push_back(start(piece));
    const std::vector<double> steps = flatten(piece, tolerance);
    check_count(static_cast<double>(corners.size() + steps.size()), "chords", "use a larger tolerance");
    for (std::size_t i = 1; i < steps.size(); ++i) corners.push_back(point_at(piece, steps[i]));
  }
  return corners;
}

std::vector<Bezier> to_beziers(const Piece& piece, double tolerance) {
  if (const auto* bezier = std::get_if<Bezier>(&piece)) return {*bezier};
  if (const auto* arc = std::get_if<Arc>(&piece)) return arc_cubics(*arc, tolerance);
  if (const auto* formula = std::get_if<FormulaPiece>(&piece)) return formula->formula->cubics(*formula, tolerance);
  return {Bezier{start(piece), end(piece)}};
}

std::vector<Bezier> to_cubics(const Piece& piece, double tolerance) {
  const auto* high = std::get_if<Bezier>(&piece);
  if (high == nullptr || high->degree() <= 3) return to_beziers(piece, tolerance);
  // Hermite interpolation over a step h is off by at most h^4 / 384 times the fourth derivative.
  const std::vector<double> t = even_steps(steps_for(derivative_bound(*high, 4) / 384, tolerance, 4));
  const double handle = t[1] / 3;
  std::vector<Bezier> cubics;
  for (std::size_t i = 1; i < t.size(); ++i) {
    const Point from = high->at(t[i - 1]), to = high->at(t[i]);
    cubics.push_back({from, from + handle * high->velocity(t[i - 1]), to - handle * high->velocity(t[i]), to});
  }
  return cubics;
}

}  // namespace planeflow::geometry
