#include "nodes/geometry/formula/formula.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/formula/budget.hpp"

namespace planeflow::geometry::formula {
namespace {

/// At the default tolerance: some 10,000 turns of a spiral, which are drawn in a second and measured in a few.
constexpr double max_cubics = 200'000;

constexpr Box everywhere{{-infinity, -infinity}, {infinity, infinity}};

Interval range_of(const FormulaPiece& piece) { return hull(piece.from, piece.to); }

Box box_of(Interval x, Interval y) { return {{x.low, y.low}, {x.high, y.high}}; }

Box linear_image(const Affine& m, Interval x, Interval y) { return box_of(m.a * x + m.c * y, m.b * x + m.d * y); }

PointEnclosure enclosure_of(const Box& box) {
  return {plain({box.min.x, box.max.x}, Regularity::continuous), plain({box.min.y, box.max.y}, Regularity::continuous)};
}

PointEnclosure enclosure_of_segment(Point from, Point to) {
  const auto along = [](double a, double b) {
    const AffineForm form = AffineForm::variable(hull(a, b));
    return Enclosure{hull(a, b), {form.offset, b < a ? -form.slope : form.slope}, Regularity::continuous};
  };
  return {along(from.x, to.x), along(from.y, to.y)};
}

bool is_bridged(const Seam& seam) { return seam.kind != Seam::Kind::corner; }

std::vector<Path> paths_of(const std::shared_ptr<const ProgramFormula>& formula) {
  std::vector<Path> paths(1);
  double start = formula->domain().low;
  const auto add_piece = [&](double end) {
    if (start < end) paths.back().pieces.emplace_back(FormulaPiece{formula, start, end, {}});
  };
  for (const Seam& seam : formula->seams()) {
    if (seam.kind != Seam::Kind::jump && seam.kind != Seam::Kind::tip) continue;
    add_piece(seam.arriving.t.high);
    start = seam.leaving.t.low;
    if (seam.kind == Seam::Kind::jump) paths.emplace_back();
  }
  add_piece(formula->domain().high);
  return paths;
}

void check_intricacy(const std::shared_ptr<const ProgramFormula>& formula) {
  const FormulaPiece whole{formula, formula->domain().low, formula->domain().high, {}};
  const double size = formula->rough_size();
  if (!formula->takes_more_cubics(whole, default_tolerance({{}, {size, size}}), max_cubics)) return;
  throw Error(
      fmt::format("the formula is too intricate over this range of `t`: it would take more than {} cubics; "
                  "shorten the range (sines take radians)",
                  max_cubics));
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
  const double gap = distance(own_point(domain.low), own_point(domain.high));
  const double lost = std::min(blur_at(domain.low) + blur_at(domain.high), budget::least_jump * rough_size());
  ends_meet_ = gap <= std::max(budget::closing_gap * rough_size(), lost);
}

const ProgramFormula& ProgramFormula::of(const FormulaPiece& piece) {
  return dynamic_cast<const ProgramFormula&>(*piece.formula);
}

Point ProgramFormula::at(double t) const {
  return own_point(ends_meet_ && t >= domain_.high ? domain_.low : std::clamp(t, domain_.low, domain_.high));
}

Point ProgramFormula::own_point(double t) const {
  const Seam* bridge = bridge_at(t);
  return bridge != nullptr ? bridge->at(t) : program()(t);
}

Point ProgramFormula::velocity(double t) const {
  const Seam* bridge = bridge_at(t);
  const bool on_leg = bridge != nullptr && (t == bridge->arriving.t.high || (bridge->t.low < t && t < bridge->t.high));
  return on_leg ? Point{} : derivatives_[1](t);
}

const Seam* ProgramFormula::bridge_at(double t) const {
  const auto found = std::ranges::partition_point(survey_.seams, [&](const Seam& seam) { return seam.t.high < t; });
  return found != survey_.seams.end() && found->t.low <= t && is_bridged(*found) ? &*found : nullptr;
}

double ProgramFormula::blur_at(double t) const {
  const Interval around = intersection({t - survey_.resolution, t + survey_.resolution}, domain_);
  for (const Seam& seam : seams_in(around)) {
    if (!is_bridged(seam)) continue;
    return std::max(distance(seam.arriving.from, seam.arriving.to), distance(seam.leaving.from, seam.leaving.to));
  }
  const PointEnclosure found = formula::enclose(program(), around, Arithmetic::affine);
  const bool is_known = found.is_bounded() && found.regularity() <= Regularity::continuous;
  return is_known ? distance(found.box().min, found.box().max) : 0;
}

double ProgramFormula::blur(const FormulaPiece& piece) const {
  const auto at_share = [&](double share) {
    return blur_at(std::clamp(piece.formula_t(share), domain_.low, domain_.high));
  };
  return budget::blur * piece.matrix.stretch() * std::min({at_share(0), at_share(0.5), at_share(1)});
}

std::span<const Seam> ProgramFormula::seams_in(Interval t) const {
  const std::span<const Seam> all = seams();
  const auto first = std::partition_point(all.begin(), all.end(), [&](const Seam& s) { return s.t.high <= t.low; });
  return {first, std::partition_point(first, all.end(), [&](const Seam& s) { return s.t.low < t.high; })};
}

PointEnclosure ProgramFormula::enclose_across_seams(Interval t, Arithmetic arithmetic) const {
  const Seam *at_low = bridge_at(t.low), *at_high = bridge_at(t.high);
  if (at_low != nullptr && at_low == at_high) {
    const bool is_on_one_leg = t.high <= at_low->arriving.t.high || t.low >= at_low->leaving.t.low;
    if (is_on_one_leg) return enclosure_of_segment(own_point(t.low), own_point(t.high));
  }
  const std::span<const Seam> inside = seams_in(t);
  if (inside.size() == 1 && is_bridged(inside[0])) {
    // Over a bridge the arithmetic never converges, so the last one in a range is stepped over.
    const Seam& seam = inside[0];
    const Interval bridge = intersection(seam.t, t);
    Box box = Box::around(seam.at(bridge.low), seam.at(bridge.high));
    for (const double limit : {seam.arriving.t.high, seam.leaving.t.low}) {
      if (bridge.contains(limit)) box.add(seam.at(limit));
    }
    if (t.low < bridge.low) box.add(formula::enclose(program(), {t.low, bridge.low}, arithmetic).box());
    if (t.high > bridge.high) box.add(formula::enclose(program(), {bridge.high, t.high}, arithmetic).box());
    return enclosure_of(box);
  }
  // The program's enclosure holds a seam's legs only if it spans all of the seam.
  const Interval whole = hull(at_low != nullptr ? at_low->t : t, at_high != nullptr ? at_high->t : t);
  if (inside.empty() || (at_low == nullptr && at_high == nullptr)) return formula::enclose(program(), t, arithmetic);
  return enclosure_of(formula::enclose(program(), hull(whole, t), arithmetic).box());
}

Zonotope ProgramFormula::enclose(const FormulaPiece& piece, Arithmetic arithmetic) const {
  const PointEnclosure found = enclose_across_seams(range_of(piece), arithmetic);
  const AffineForm &x = found.x.form, &y = found.y.form;
  if (!found.is_bounded() || !x.offset.is_bounded() || !y.offset.is_bounded()) return {{}, {}, {}, everywhere};

  const Affine& m = piece.matrix;
  const bool closes = ends_meet_ && range_of(piece).high == domain_.high;
  const double moved_end = closes ? distance(at(domain_.high), own_point(domain_.high)) : 0;
  const double stretch = m.stretch();
  const double margin = moved_end + budget::rounding * (x.range().magnitude() + y.range().magnitude() +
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
  if (std::ranges::any_of(seams_in(t), is_bridged)) return everywhere;
  const PointEnclosure found = formula::enclose(derivatives_.at(order), t, Arithmetic::interval);
  const Interval scale =
      pow(Interval(piece.to) - piece.from, order) * Interval(1 - budget::long_rounding, 1 + budget::long_rounding);
  return linear_image(piece.matrix, scale * found.x.range, scale * found.y.range);
}

Shape formula_curve(Program program, double from, double to) {
  if (!std::isfinite(to - from)) throw Error("the range of t must be finite");
  const auto formula = std::make_shared<const ProgramFormula>(std::move(program), hull(from, to));
  Shape shape;
  if (from == to) return shape;

  check_intricacy(formula);
  shape.paths = paths_of(formula);
  for (Path& path : shape.paths) {
    invariant("a formula's pieces are joined", [&] {
      const auto are_apart = [](const Piece& a, const Piece& b) { return end(a) != start(b); };
      return !path.pieces.empty() && std::ranges::adjacent_find(path.pieces, are_apart) == path.pieces.end();
    });
    const double gap = distance(start(path.pieces.front()), end(path.pieces.back()));
    const bool may_close = gap <= budget::closing_gap * formula->rough_size();
    if (shape.paths.size() == 1 ? formula->ends_meet() : may_close && gap < budget::closing_gap * bounds(path).size())
      path.close();
    if (to < from) path = reversed(path);
  }
  if (to < from) std::reverse(shape.paths.begin(), shape.paths.end());
  return shape;
}

}  // namespace planeflow::geometry::formula
