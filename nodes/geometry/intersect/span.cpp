#include "nodes/geometry/intersect/span.hpp"

#include <tuple>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/roots.hpp"
#include "nodes/geometry/formula/formula.hpp"

namespace planeflow::geometry::intersect {
namespace {

/// The steepest slope of a span over its chord. Less makes more spans; more makes pairs of them harder to decide.
constexpr double widest_cone = 0.7;

/// Of the polynomials that stand for arcs and formulas: 16 of them follow a circle to 1e-12 of its radius.
constexpr int fit_degree = 7;

/// The polynomial through the piece's points at the Chebyshev-Lobatto nodes of a range.
Bezier interpolate(const Piece& piece, double from, double to) {
  static const auto nodes = [] {
    std::array<double, fit_degree + 1> t{};
    for (int i = 0; i <= fit_degree; ++i) t[i] = (1 - std::cos(pi * i / fit_degree)) / 2;
    return t;
  }();
  const Point first = point_at(piece, from);
  std::array<Point, fit_degree + 1> differences, control;
  for (int i = 1; i <= fit_degree; ++i) differences[i] = point_at(piece, std::lerp(from, to, nodes[i])) - first;
  for (int order = 1; order <= fit_degree; ++order) {
    for (int i = fit_degree; i >= order; --i) {
      differences[i] = (differences[i] - differences[i - 1]) / (nodes[i] - nodes[i - order]);
    }
  }
  // Horner's rule on Newton's form, in the Bernstein basis: multiply by (t - node), add the next difference.
  control[0] = differences.back();
  for (int n = 1; n <= fit_degree; ++n) {
    const double node = nodes[fit_degree - n];
    for (int i = n; i >= 0; --i) {
      const Point below = i > 0 ? i * (1 - node) * control[i - 1] : Point{};
      control[i] = (below - (n - i) * node * control[i]) / n + differences[fit_degree - n];
    }
  }
  for (Point& p : control) p += first;
  control.front() = first;
  control.back() = point_at(piece, to);
  return Bezier(control);
}

double blur_of(const Piece& piece, double from, double to) {
  const auto* formula = std::get_if<FormulaPiece>(&piece);
  return formula != nullptr ? formula::ProgramFormula::of(*formula).blur(formula->part(from, to)) : 0;
}

/// Whether an end of a curve plainly leaves the widest cone. That is quicker to tell than what its cone is.
bool is_plainly_wide(const Bezier& curve, double grain) {
  const auto p = curve.points();
  const Point chord = p.back() - p.front();
  const auto excess = [&](Point leg) {
    return std::abs(cross(chord, leg)) - widest_cone * dot(chord, leg) -
           4 * grain * (std::abs(chord.x) + std::abs(chord.y));
  };
  return std::max(excess(p[1] - p[0]), excess(p.back() - p[p.size() - 2])) > 0;
}

/// Appends the links of one piece.
class Cutter {
 public:
  Cutter(std::uint32_t path, std::uint32_t piece, const Precision& precision, std::vector<Link>& out)
      : path_(path), piece_(piece), precision_(precision), out_(out) {}

  void add(const Piece& piece, const Box& drawing) {
    if (const auto* bezier = std::get_if<Bezier>(&piece)) {
      narrow(*bezier, 0, 1);
    } else if (const auto* line = std::get_if<Line>(&piece)) {
      const auto range = line->range_in(drawing.grown(drawing.size()));
      if (range) narrow({line->at(range->first), line->at(range->second)}, range->first, range->second);
    } else {
      // A formula vouches for these chords, so no feature hides between samples.
      const std::vector<double> steps =
          flatten(piece, std::holds_alternative<Arc>(piece) ? infinity : precision_.feature);
      for (std::size_t i = 1; i < steps.size(); ++i) fit(piece, steps[i - 1], steps[i], infinity);
    }
  }

 private:
  void narrow(const Bezier& curve, double from, double to) {
    if (!(curve.hull_bounds().size() > precision_.reach())) return;
    if (!is_plainly_wide(curve, precision_.grain)) {
      const Link& link = out_.emplace_back(Link{Span(curve, precision_.grain), path_, piece_, from, to});
      if (std::max(-link.span.least_slope, link.span.greatest_slope) <= widest_cone) return;
      out_.pop_back();
    }
    const auto [head, tail] = curve.split(0.5);
    narrow(head, from, (from + to) / 2);
    narrow(tail, (from + to) / 2, to);
  }

  void fit(const Piece& piece, double from, double to, double previous_error) {
    constexpr std::size_t most_fits = 1 << 20;  // some seconds' work
    if (++fits_ > most_fits) throw Error("a formula is too rough to intersect; smooth it, or shorten its range of `t`");
    Bezier curve = interpolate(piece, from, to);
    double error = 0, chord_error = 0;
    for (const double t : {0.02, 0.29, 0.5, 0.71, 0.98}) {  // between nodes
      const Point p = point_at(piece, std::lerp(from, to, t));
      error = std::max(error, distance(curve.at(t), p));
      // At the same parameter, since a meeting's is read off the span: a steep formula is straight, but not even.
      chord_error = std::max(chord_error, distance(p, curve.start() + t * (curve.end() - curve.start())));
    }
    // An error that halving no longer brings down is the formula's own rounding, or a corner.
    const bool stalled = error < precision_.rough_fit() && error > previous_error / 4;
    const double middle = (from + to) / 2;
    if (error <= precision_.grain || stalled) return narrow(curve, from, to);
    // Where rounding makes stairs of a formula, a polynomial through them would swing to and fro.
    const double blur = middle == from || middle == to ? infinity : blur_of(piece, from, to);
    if (error <= blur) {
      narrow(chord_error <= blur ? Bezier{curve.start(), curve.end()} : curve, from, to);
    } else {
      fit(piece, from, middle, error);
      fit(piece, middle, to, error);
    }
  }

  std::uint32_t path_, piece_;
  const Precision& precision_;
  std::vector<Link>& out_;
  std::size_t fits_ = 0;
};

}  // namespace

Span::Span(Bezier bezier, double grain) : curve(std::move(bezier)), length(distance(curve.start(), curve.end())) {
  axis = length > 0 ? (curve.end() - curve.start()) * (1 / length) : Point{1, 0};
  Point previous;
  for (const Point control : curve.points().subspan(1)) {
    const Point p = local(control), leg = p - previous;
    low = std::min(low, p.y);
    high = std::max(high, p.y);
    if (std::abs(leg.x) + std::abs(leg.y) <= grain) continue;
    const double slope = leg.x > 0 ? leg.y / leg.x : infinity;
    least_slope = std::min(least_slope, slope);
    greatest_slope = std::max(greatest_slope, slope);
    previous = p;
  }
  // The inner control points of a cubic weigh 3/4 together at most, and 4/9 each.
  if (curve.degree() != 3) return;
  const double first = local(curve.points()[1]).y, second = local(curve.points()[2]).y;
  const double sizes = std::abs(first) + std::abs(second), sum = first + second;
  low = std::max(0.75 * low, 2.0 / 9 * (sum - sizes));
  high = std::min(0.75 * high, 2.0 / 9 * (sum + sizes));
}

double Span::parameter_at(double along) const {
  if (along <= 0) return 0;
  if (along >= length) return 1;
  constexpr double converged = 1e-12;
  const auto excess = [&](double t) {
    return ValueAndSlope{local(curve.at(t)).x - along, dot(axis, curve.velocity(t))};
  };
  return rising_root(excess, along / length, converged);
}

double Span::foot(Point p) const { return project(curve, p, parameter_at(local(p).x)); }

Point Span::heading(double t) const {
  constexpr double inset = 1e-9;
  return curve.velocity(std::clamp(t, inset, 1 - inset));
}

Chains::Chains(std::span<const Path* const> paths, const Box& drawing, const Precision& precision)
    : of_path(paths.size()) {
  std::vector<std::array<std::uint32_t, 2>> pieces;
  bool has_arcs = false;
  for (std::uint32_t path = 0; path < paths.size(); ++path) {
    for (std::uint32_t piece = 0; piece < paths[path]->pieces.size(); ++piece) {
      pieces.push_back({path, piece});
      has_arcs = has_arcs || std::holds_alternative<Arc>(paths[path]->pieces[piece]);
    }
  }
  links = parallel_collect<Link>(pieces.size(), 64, [&](std::size_t i, std::vector<Link>& out) {
    const auto [path, piece] = pieces[i];
    out.reserve(256);
    Cutter(path, piece, precision, out).add(paths[path]->pieces[piece], drawing);
  });
  std::uint32_t next = 0;
  for (std::uint32_t path = 0; path < paths.size(); ++path) {
    Chain& chain = of_path[path];
    chain.begin = next;
    while (next < links.size() && links[next].path == path) ++next;
    chain.end = next;
    if (chain.begin == chain.end) continue;
    const std::vector<Piece>& own = paths[path]->pieces;
    if (own.size() == 1) chain.line = std::get_if<Line>(&own.front());
    chain.closed = distance(start(own.front()), end(own.back())) <= precision.contact;
  }
  for (std::size_t i = 0; has_arcs && i < links.size(); ++i) {
    const auto* arc = std::get_if<Arc>(&paths[links[i].path]->pieces[links[i].piece]);
    circles.push_back(arc != nullptr && arc->is_circular() ? std::optional(Rings::Circle{arc->center, norm(arc->u)})
                                                           : std::nullopt);
  }
  invariant("links are in order along their paths", [&] {
    return next == links.size() && std::ranges::is_sorted(links, {}, [](const Link& link) {
             return std::tuple(link.path, link.piece, link.from);
           });
  });
}

}  // namespace planeflow::geometry::intersect
