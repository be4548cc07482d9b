// The bounds, chords and cubics of a formula, each by halving its range until an enclosure vouches for every part.
#include <numbers>

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/formula/budget.hpp"
#include "nodes/geometry/formula/formula.hpp"

namespace planeflow::geometry::formula {
namespace {

/// Parts examined for one answer: a few seconds' work, and over a hundred times what an intricate curve needs.
constexpr std::size_t max_parts = 2'000'000;
/// Up to this many equal steps are taken on one bound of a derivative. Beyond, halving finds bounds that save steps.
constexpr double max_equal_steps = 6;

/// A cubic Hermite interpolant over a step h is off by at most this times h^4 times the fourth derivative.
constexpr double hermite_error = 1.0 / 384;

/// A range of a piece's own parameter.
struct Part {
  double from, to;
  double middle() const { return (from + to) / 2; }
};

class Effort {
 public:
  void spend(const FormulaPiece& on) {
    if (++spent_ <= max_parts) return;
    throw Error(fmt::format(
        "the formula is too intricate to follow near t = {:.9g}; shorten the range of `t`, or use a larger tolerance",
        on.from));
  }

 private:
  std::size_t spent_ = 0;
};

/// Halves the piece until settle(part, range) is true for every part. Parts are settled in order.
template <class Settle>
void halve_until(const FormulaPiece& piece, Effort& effort, const Settle& settle) {
  std::vector<Part> pending{{0, 1}};
  while (!pending.empty()) {
    const Part range = pending.back();
    pending.pop_back();
    const FormulaPiece part = piece.part(range.from, range.to);
    effort.spend(part);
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

bool ProgramFormula::is_as_good_as_chord(const FormulaPiece& piece, double chord_error, double tolerance) const {
  if (chord_error <= tolerance || is_indivisible(piece)) return true;
  // Most pieces are far from blurred, which one end shows.
  const double at_start =
      budget::blur * piece.matrix.stretch() * blur_at(std::clamp(piece.from, domain_.low, domain_.high));
  return chord_error <= at_start && chord_error <= blur(piece);
}

/// The tolerance, or the width that rounding gives to enclosures if that is more.
double ProgramFormula::attainable(const FormulaPiece& piece, double tolerance) const {
  const Affine& m = piece.matrix;
  return std::max(tolerance,
                  budget::finest_tolerance * (m.stretch() * farthest_corner(survey_.reached) + norm({m.e, m.f})));
}

/// For an interpolation whose error over a step h is at most error_factor h^order times that derivative.
double ProgramFormula::steps_needed(const FormulaPiece& piece, double tolerance, int order, double error_factor) const {
  const double error = error_factor * farthest_corner(derivative_bounds(piece, order));
  return error <= tolerance ? 1 : std::ceil(std::pow(error / tolerance, 1.0 / order));
}

Box ProgramFormula::bounds(const FormulaPiece& piece) const {
  // Only a few parts stay in play around each extreme. Where many do, a side is flat.
  constexpr std::size_t many = 256;

  Box reached = Box::around(piece.start(), piece.end());
  Effort effort;
  for (std::vector<Part> open{{0, 1}}; !open.empty();) {
    for (const Part& range : open) reached.add(piece.at(range.middle()));
    const double slack = attainable(
        piece, (open.size() < many ? budget::bounds_accuracy : budget::flat_bounds_accuracy) * reached.size());
    std::vector<Part> halves;
    for (const Part& range : open) {
      const FormulaPiece part = piece.part(range.from, range.to);
      effort.spend(part);
      if (is_indivisible(part) || stays_in(part, reached.grown(slack))) continue;
      if (open.size() >= many && stays_in(part, reached.grown(blur(part)))) continue;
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
  Effort effort;
  halve_until(piece, effort, [&](const FormulaPiece& part, Part range) {
    double steps = steps_needed(part, tolerance, 2, 1.0 / 8);
    if (steps > max_equal_steps) {
      if (!is_as_good_as_chord(part, enclose(part, Arithmetic::affine).chord_error(), tolerance)) return false;
      steps = 1;
    }
    for (int i = 1; i < steps; ++i) ends.push_back(range.from + (range.to - range.from) * i / steps);
    ends.push_back(range.to);
    return true;
  });
  return ends;
}

bool ProgramFormula::takes_more_cubics(const FormulaPiece& piece, double tolerance, double count) const {
  constexpr std::size_t most_followed = 256;
  tolerance = attainable(piece, tolerance);
  double settled = 0, weight = 1;  // how many parts each open one stands for
  for (std::vector<Part> open{{0, 1}}; !open.empty();) {
    if (settled + weight * static_cast<double>(open.size()) > count) return true;
    const bool thins = 2 * open.size() > most_followed;
    std::vector<Part> halves;
    for (const Part& range : open) {
      const FormulaPiece part = piece.part(range.from, range.to);
      if (const double steps = steps_needed(part, tolerance, 4, hermite_error); steps <= max_equal_steps) {
        settled += weight * steps;
      } else if (is_as_good_as_chord(part, enclose(part, Arithmetic::affine).chord_error(), tolerance)) {
        settled += weight;
      } else {
        // Multiples of the golden ratio fall in step with no period of the formula.
        const bool first = std::fmod(static_cast<double>(halves.size()) * std::numbers::phi, 1) < 0.5;
        if (!thins || first) halves.push_back({range.from, range.middle()});
        if (!thins || !first) halves.push_back({range.middle(), range.to});
      }
    }
    if (thins) weight *= 2;
    open = std::move(halves);
  }
  return settled > count;
}

std::vector<Bezier> ProgramFormula::cubics(const FormulaPiece& piece, double tolerance) const {
  const double negligible = budget::negligible_chord * attainable(piece, tolerance);
  const double allowed = (1 / budget::negligible_chord - 2) * negligible;
  Chain chain(piece.start(), negligible);
  Effort effort;
  const auto settle = [&](const FormulaPiece& part, Part /*range*/) {
    const double chord_error = enclose(part, Arithmetic::affine).chord_error();
    const double steps = chord_error <= negligible ? infinity : steps_needed(part, allowed, 4, hermite_error);
    if (steps <= max_equal_steps) {
      for (int i = 0; i < steps; ++i) chain.add_hermite(part.part(i / steps, (i + 1) / steps));
      return true;
    }
    if (!is_as_good_as_chord(part, chord_error, allowed)) return false;
    chain.add_chord(part.end());
    return true;
  };

  // Breaking at the seams puts a joint on each corner.
  const Interval range = hull(piece.from, piece.to);
  std::vector<double> breaks{range.low};
  for (const Seam& seam : seams_in(range)) {
    breaks.push_back(std::max(seam.t.low, range.low));
    if (seam.kind != Seam::Kind::corner) breaks.push_back(std::clamp(seam.arriving.t.high, range.low, range.high));
    breaks.push_back(std::min(seam.t.high, range.high));
  }
  breaks.push_back(range.high);
  if (piece.to < piece.from) std::reverse(breaks.begin(), breaks.end());
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    if (breaks[i - 1] != breaks[i])
      halve_until({piece.formula, breaks[i - 1], breaks[i], piece.matrix}, effort, settle);
  }
  return chain.finish(piece.end());
}

}  // namespace planeflow::geometry::formula
