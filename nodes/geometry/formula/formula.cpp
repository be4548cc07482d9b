#include "nodes/geometry/formula/formula.hpp"

#include "nodes/geometry/core/error.hpp"

namespace planeflow::geometry::formula {
namespace {

/// Ends this near, relative to the curve's size, meet. Rounding 2 pi times a large frequency stays well below it.
constexpr double closing_gap = 1e-9;
/// Covers a few operations on doubles, relative to their operands.
constexpr double rounding = 8 * std::numeric_limits<double>::epsilon();

constexpr Box everywhere{{-infinity, -infinity}, {infinity, infinity}};

Interval range_of(const FormulaPiece& piece) { return hull(piece.from, piece.to); }

Box box_of(Interval x, Interval y) { return {{x.low, y.low}, {x.high, y.high}}; }

Box linear_image(const Affine& m, Interval x, Interval y) { return box_of(m.a * x + m.c * y, m.b * x + m.d * y); }

PointEnclosure enclosure_of(const Box& box) {
  const Interval x(box.min.x, box.max.x), y(box.min.y, box.max.y);
  return {{x, {x, 0}, Regularity::continuous}, {y, {y, 0}, Regularity::continuous}};
}

}  // namespace

Interval Zonotope::extent(Point origin, Point axis) const {
  const double reach = std::abs(dot(along, axis)) + std::abs(dot(slack[0], axis)) + std::abs(dot(slack[1], axis));
  const Interval of_polygon = dot(center - origin, axis) + Interval(-reach, reach);
  const Interval of_box = axis.x * (Interval(box.min.x, box.max.x) - origin.x) +  //
                          axis.y * (Interval(box.min.y, box.max.y) - origin.y);
  return of_polygon.meets(of_box) ? intersection(of_polygon, of_box) : of_box;
}

double Zonotope::chord_error() const {
  if (!is_bounded()) return infinity;
  // The piece and its chord are both within the slack of the middle line, and both in the box.
  return std::min(2 * std::max(norm(slack[0] + slack[1]), norm(slack[0] - slack[1])), distance(box.min, box.max));
}

ProgramFormula::ProgramFormula(Program program, Interval domain) : domain_(domain), survey_(survey(program, domain)) {
  derivatives_[0] = std::move(program);
  for (std::size_t order = 1; order < derivatives_.size(); ++order) {
    derivatives_[order] = derivatives_[order - 1].derivative();
  }
  const double size = survey_.samples.size();
  ends_meet_ = distance(derivatives_[0](domain.low), derivatives_[0](domain.high)) <= closing_gap * size;
}

const ProgramFormula& ProgramFormula::of(const FormulaPiece& piece) {
  return dynamic_cast<const ProgramFormula&>(*piece.formula);
}

Point ProgramFormula::at(double t) const {
  t = std::clamp(t, domain_.low, domain_.high);
  if (const std::span<const Seam> inside = seams_in(t); !inside.empty() && inside[0].kind != Seam::Kind::corner) {
    const Interval bridge = inside[0].t;
    return lerp(program()(bridge.low), program()(bridge.high), (t - bridge.low) / bridge.width());
  }
  return program()(ends_meet_ && t == domain_.high ? domain_.low : t);
}

std::span<const Seam> ProgramFormula::seams_in(Interval t) const {
  const std::span<const Seam> all = seams();
  const auto first = std::partition_point(all.begin(), all.end(), [&](const Seam& s) { return s.t.high <= t.low; });
  return {first, std::partition_point(first, all.end(), [&](const Seam& s) { return s.t.low < t.high; })};
}

PointEnclosure ProgramFormula::enclose_across_seams(Interval t, Arithmetic arithmetic) const {
  // Over a bridge the arithmetic never converges, so the last one in a range is stepped over.
  const std::span<const Seam> inside = seams_in(t);
  if (inside.size() != 1 || inside[0].kind == Seam::Kind::corner) return formula::enclose(program(), t, arithmetic);
  const Interval bridge = intersection(inside[0].t, t);
  Box box = Box::around(at(bridge.low), at(bridge.high));
  if (t.low < bridge.low) box.add(formula::enclose(program(), {t.low, bridge.low}, arithmetic).box());
  if (t.high > bridge.high) box.add(formula::enclose(program(), {bridge.high, t.high}, arithmetic).box());
  return enclosure_of(box);
}

Zonotope ProgramFormula::enclose(const FormulaPiece& piece, Arithmetic arithmetic) const {
  const PointEnclosure found = enclose_across_seams(range_of(piece), arithmetic);
  const AffineForm &x = found.x.form, &y = found.y.form;
  if (!found.is_bounded() || !x.offset.is_bounded() || !y.offset.is_bounded()) return {{}, {}, {}, everywhere};

  const Affine& m = piece.matrix;
  const bool closes = ends_meet_ && range_of(piece).high == domain_.high;
  const double moved_end = closes ? distance(at(domain_.high), program()(domain_.high)) : 0;
  const double stretch = m.stretch();
  const double margin = moved_end + rounding * (x.range().magnitude() + y.range().magnitude() +
                                                (stretch > 0 ? norm({m.e, m.f}) / stretch : 0));
  const Interval pad(-moved_end, moved_end);
  const Box box = linear_image(m, found.x.range + pad, found.y.range + pad);
  return {m({x.offset.middle(), y.offset.middle()}),
          (piece.to < piece.from ? -1 : 1) * m.linear({x.slope, y.slope}),
          {m.linear({x.offset.width() / 2 + margin, 0}), m.linear({0, y.offset.width() / 2 + margin})},
          box_of(Interval(box.min.x, box.max.x) + m.e, Interval(box.min.y, box.max.y) + m.f)};
}

Box ProgramFormula::derivative_bounds(const FormulaPiece& piece, int order) const {
  const Interval t = range_of(piece);
  if (formula::enclose(program(), t, Arithmetic::interval).regularity() > Regularity::smooth) return everywhere;
  const PointEnclosure found = formula::enclose(derivatives_.at(order), t, Arithmetic::interval);
  // The derivative's constant factors were multiplied in doubles.
  const Interval scale = pow(Interval(piece.to) - piece.from, order) * Interval(1 - 8 * rounding, 1 + 8 * rounding);
  return linear_image(piece.matrix, scale * found.x.range, scale * found.y.range);
}

Shape formula_curve(Program program, double from, double to) {
  if (!std::isfinite(to - from)) throw Error("the range of t must be finite");
  const auto formula = std::make_shared<const ProgramFormula>(std::move(program), hull(from, to));
  Shape shape;
  if (from == to) return shape;

  double start = formula->domain().low;
  const auto add_stretch = [&](double end) {
    if (start < end) shape.paths.push_back({{FormulaPiece{formula, start, end, {}}}, false});
  };
  for (const Seam& seam : formula->seams()) {
    if (seam.kind != Seam::Kind::jump) continue;
    add_stretch(seam.t.low);
    start = seam.t.high;
  }
  add_stretch(formula->domain().high);

  for (Path& path : shape.paths) {
    const Piece& piece = path.pieces.front();
    const double gap = distance(geometry::start(piece), end(piece));
    const bool is_whole = range_of(std::get<FormulaPiece>(piece)).width() == formula->domain().width();
    if (is_whole ? formula->ends_meet() : gap < closing_gap * bounds(piece).size()) path.close();
    if (to < from) path = reversed(path);
  }
  if (to < from) std::reverse(shape.paths.begin(), shape.paths.end());
  return shape;
}

}  // namespace planeflow::geometry::formula
