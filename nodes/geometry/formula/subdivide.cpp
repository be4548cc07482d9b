// The bounds, chords and cubics of a formula, each by halving its range until an enclosure vouches for every part.
#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/formula/formula.hpp"

namespace planeflow::geometry::formula {
namespace {

/// Parts examined for one answer: a few seconds' work, and over a hundred times what an intricate curve needs.
constexpr std::size_t max_parts = 2'000'000;
/// Up to this many equal steps are taken on one bound of a derivative. Beyond, halving finds bounds that save steps.
constexpr double max_equal_steps = 6;

/// A range of a piece's own parameter.
struct Part {
  double from, to;
  double middle() const { return (from + to) / 2; }
};

class Budget {
 public:
  void spend(const FormulaPiece& on) {
    if (++spent_ <= max_parts) return;
    throw Error(fmt::format("the formula is too intricate to follow near t = {:.9g}; use a larger tolerance", on.from));
  }

 private:
  std::size_t spent_ = 0;
};

/// Halves the piece until settle(part, range) is true for every part. Parts are settled in order.
template <class Settle>
void halve_until(const FormulaPiece& piece, Budget& budget, const Settle& settle) {
  std::vector<Part> pending{{0, 1}};
  while (!pending.empty()) {
    const Part range = pending.back();
    pending.pop_back();
    const FormulaPiece part = piece.part(range.from, range.to);
    budget.spend(part);
    if (settle(part, range)) continue;
    pending.push_back({range.middle(), range.to});
    pending.push_back({range.from, range.middle()});
  }
}

double farthest_corner(const Box& box) {
  return std::hypot(std::max(-box.min.x, box.max.x), std::max(-box.min.y, box.max.y));
}

/// Of a box that holds the piece's ends. A coordinate that never turns back stays between its ends.
bool stays_in(const FormulaPiece& piece, const Box& box) {
  const Box held = enclose(piece).box;
  if (box.contains(held)) return true;
  const Box velocities = velocity_bounds(piece);
  const auto stays = [&](double Point::* axis) {
    return velocities.min.*axis > 0 || velocities.max.*axis < 0 ||
           (box.min.*axis <= held.min.*axis && held.max.*axis <= box.max.*axis);
  };
  return stays(&Point::x) && stays(&Point::y);
}

/// A chain of Béziers that stays joined where a step too short to matter is left out.
class Chain {
 public:
  Chain(Point start, double negligible) : end_(start), negligible_(negligible) {}

  void add_chord(Point to) {
    if (distance(end_, to) > negligible_) add({end_, to});
  }

  void add_hermite(const FormulaPiece& piece) {
    add({end_, piece.start() + piece.velocity(0) / 3, piece.end() - piece.velocity(1) / 3, piece.end()});
  }

  std::vector<Bezier> finish(Point end) {
    if (pieces_.empty()) add({end_, end});
    pieces_.back().points().back() = end;
    return std::move(pieces_);
  }

 private:
  void add(Bezier piece) {
    end_ = piece.end();
    pieces_.push_back(std::move(piece));
  }

  std::vector<Bezier> pieces_;
  Point end_;
  double negligible_;
};

}  // namespace

bool ProgramFormula::is_indivisible(const FormulaPiece& piece) const {
  return std::abs(piece.to - piece.from) <= 2 * survey_.resolution;
}

/// The tolerance, or the width that rounding gives to enclosures if that is more.
double ProgramFormula::attainable(const FormulaPiece& piece, double tolerance) const {
  constexpr double noise = 1024 * std::numeric_limits<double>::epsilon();
  const Affine& m = piece.matrix;
  return std::max(tolerance, noise * (m.stretch() * farthest_corner(survey_.samples) + norm({m.e, m.f})));
}

/// For an interpolation whose error over a step h is at most error_factor h^order times that derivative.
double ProgramFormula::steps_needed(const FormulaPiece& piece, double tolerance, int order, double error_factor) const {
  const double error = error_factor * farthest_corner(derivative_bounds(piece, order));
  return error <= tolerance ? 1 : std::ceil(std::pow(error / tolerance, 1.0 / order));
}

Box ProgramFormula::bounds(const FormulaPiece& piece) const {
  // Only a few parts stay in play around each extreme. Where many do, a side is flat and the arithmetic cannot see
  // it, as in sin(t)^2 + cos(t)^2; it would take millions of parts to prove more than the lower accuracy.
  constexpr double accuracy = 1e-13, flat_accuracy = 1e-7;
  constexpr std::size_t many = 256;

  Box reached = Box::around(piece.start(), piece.end());
  Budget budget;
  for (std::vector<Part> open{{0, 1}}; !open.empty();) {
    for (const Part& range : open) reached.add(piece.at(range.middle()));
    const double slack = attainable(piece, (open.size() < many ? accuracy : flat_accuracy) * reached.size());
    std::vector<Part> halves;
    for (const Part& range : open) {
      const FormulaPiece part = piece.part(range.from, range.to);
      budget.spend(part);
      if (is_indivisible(part) || stays_in(part, reached.grown(slack))) continue;
      halves.push_back({range.from, range.middle()});
      halves.push_back({range.middle(), range.to});
    }
    open = std::move(halves);
  }
  return reached;
}

std::vector<double> ProgramFormula::flatten(const FormulaPiece& piece, double tolerance) const {
  tolerance = attainable(piece, tolerance);
  std::vector<double> ends{0};
  Budget budget;
  halve_until(piece, budget, [&](const FormulaPiece& part, Part range) {
    double steps = steps_needed(part, tolerance, 2, 1.0 / 8);
    if (steps > max_equal_steps) {
      if (!is_indivisible(part) && enclose(part, Arithmetic::affine).chord_error() > tolerance) return false;
      steps = 1;
    }
    for (int i = 1; i < steps; ++i) ends.push_back(range.from + (range.to - range.from) * i / steps);
    ends.push_back(range.to);
    return true;
  });
  return ends;
}

std::vector<Bezier> ProgramFormula::cubics(const FormulaPiece& piece, double tolerance) const {
  const double negligible = attainable(piece, tolerance) / 64, allowed = 62 * negligible;
  Chain chain(piece.start(), negligible);
  Budget budget;
  const auto settle = [&](const FormulaPiece& part, Part /*range*/) {
    const double chord_error = enclose(part, Arithmetic::affine).chord_error();
    const double steps = chord_error <= negligible ? infinity : steps_needed(part, allowed, 4, 1.0 / 384);
    if (steps <= max_equal_steps) {
      for (int i = 0; i < steps; ++i) chain.add_hermite(part.part(i / steps, (i + 1) / steps));
      return true;
    }
    if (chord_error > allowed && !is_indivisible(part)) return false;
    chain.add_chord(part.end());
    return true;
  };

  // Breaking at the seams puts a joint on each corner.
  const Interval range = hull(piece.from, piece.to);
  std::vector<double> breaks{range.low};
  for (const Seam& seam : seams_in(range)) {
    breaks.push_back(std::max(seam.t.low, range.low));
    breaks.push_back(std::min(seam.t.high, range.high));
  }
  breaks.push_back(range.high);
  if (piece.to < piece.from) std::reverse(breaks.begin(), breaks.end());
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    if (breaks[i - 1] != breaks[i])
      halve_until({piece.formula, breaks[i - 1], breaks[i], piece.matrix}, budget, settle);
  }
  return chain.finish(piece.end());
}

}  // namespace planeflow::geometry::formula
