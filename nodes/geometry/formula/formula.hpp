// Curves given by a program, and proven bounds on their pieces.
#pragma once

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/geometry/formula/survey.hpp"

namespace planeflow::geometry::formula {

/// A convex polygon that holds a piece: its point at parameter t is center + (2 t - 1) along + a slack[0] + b slack[1]
/// for some a and b in [-1, 1]. Over a range too wide to bound, `box` is infinite and the rest means nothing.
struct Zonotope {
  Point center;
  Point along;
  std::array<Point, 2> slack;
  Box box;  ///< holds the piece too, and may be tighter than the polygon's box

  bool is_bounded() const { return is_finite(box.min) && is_finite(box.max); }
  /// The range of dot(p - origin, axis) over the piece.
  Interval extent(Point origin, Point axis) const;
  /// How far the piece strays from its chord at most, and the chord from it; infinite if unbounded.
  double chord_error() const;
};

class ProgramFormula final : public Formula {
 public:
  /// Throws an Error that names t if the program is not finite somewhere in the domain.
  ProgramFormula(Program program, Interval domain);

  /// The formula of a piece that formula_curve() made.
  static const ProgramFormula& of(const FormulaPiece& piece);

  const Program& program() const { return derivatives_[0]; }
  Interval domain() const { return domain_; }
  std::span<const Seam> seams() const { return survey_.seams; }
  /// Whether the domain's ends give one point, up to rounding. They then do so exactly.
  bool ends_meet() const { return ends_meet_; }

  Point at(double t) const override;
  /// Zero across a seam that is not a corner.
  Point velocity(double t) const override;
  Box bounds(const FormulaPiece& piece) const override;
  std::vector<double> flatten(const FormulaPiece& piece, double tolerance) const override;
  std::vector<Bezier> cubics(const FormulaPiece& piece, double tolerance) const override;

  Zonotope enclose(const FormulaPiece& piece, Arithmetic arithmetic) const;
  /// Holds the piece's derivative of order 1 to 4 by its own parameter; infinite unless the piece is proven smooth.
  Box derivative_bounds(const FormulaPiece& piece, int order) const;
  /// The error below which halving a piece gains nothing, as the formula magnifies rounding that much all along it.
  double blur(const FormulaPiece& piece) const;
  /// A quick estimate: it halves as cubics() does, but follows only a sample of the parts.
  bool takes_more_cubics(const FormulaPiece& piece, double tolerance, double count) const;
  /// At least a third of the longer side of its bounds, and at most all of it.
  double rough_size() const { return survey_.reached.size(); }

 private:
  /// The seams that reach into a range, not counting its ends.
  std::span<const Seam> seams_in(Interval t) const;
  /// The seam at t, its ends included, unless that is a corner.
  const Seam* bridge_at(double t) const;
  /// As at(), before the ends are made to meet.
  Point own_point(double t) const;
  /// The size of the enclosure of all that t may stand for; at a bridge, the length of its legs.
  double blur_at(double t) const;
  PointEnclosure enclose_across_seams(Interval t, Arithmetic arithmetic) const;
  double attainable(const FormulaPiece& piece, double tolerance) const;
  double steps_needed(const FormulaPiece& piece, double tolerance, int order, double error_factor) const;
  bool is_indivisible(const FormulaPiece& piece) const;
  /// Whether it is within the tolerance of its chord, or as near as doubles can tell.
  bool is_as_good_as_chord(const FormulaPiece& piece, double chord_error, double tolerance) const;

  std::array<Program, 5> derivatives_;
  Interval domain_;
  Survey survey_;
  bool ends_meet_ = false;
};

/// The curve from t = `from` to t = `to`: a path for each stretch between jumps, closed if its ends meet, and a piece
/// for each stretch between tips. Throws an Error that names t if it is too intricate to draw.
Shape formula_curve(Program program, double from, double to);

/// Shrinks with the square of the piece's range of t where it is smooth; with intervals, in proportion.
inline Zonotope enclose(const FormulaPiece& piece, Arithmetic arithmetic = Arithmetic::affine) {
  return ProgramFormula::of(piece).enclose(piece, arithmetic);
}

/// Holds every velocity of the piece; infinite unless the piece is proven smooth.
inline Box velocity_bounds(const FormulaPiece& piece) { return ProgramFormula::of(piece).derivative_bounds(piece, 1); }

}  // namespace planeflow::geometry::formula
