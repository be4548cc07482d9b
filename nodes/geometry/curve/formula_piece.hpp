// Curves given by a formula, as the rest of geometry sees them.
#pragma once

#include <memory>
#include <vector>

#include "nodes/geometry/curve/bezier.hpp"

namespace planeflow::geometry {

struct FormulaPiece;

/// A map from t to the plane that can vouch for its shape over a whole range of t, not only at samples.
class Formula {
 public:
  virtual ~Formula() = default;

  virtual Point at(double t) const = 0;
  virtual Point velocity(double t) const = 0;
  /// Tight.
  virtual Box bounds(const FormulaPiece& piece) const = 0;
  /// Increasing parameters of the piece, from 0 to 1, whose chords stay within `tolerance` of it.
  virtual std::vector<double> flatten(const FormulaPiece& piece, double tolerance) const = 0;
  /// A chain of Béziers of degree 3 at most, from the piece's start to its end and within `tolerance` of it.
  virtual std::vector<Bezier> cubics(const FormulaPiece& piece, double tolerance) const = 0;
};

/// A continuous stretch of a formula, from t = `from` to t = `to` (either may be the greater), under a transform.
struct FormulaPiece {
  std::shared_ptr<const Formula> formula;
  double from = 0;
  double to = 1;
  Affine matrix;

  /// The formula's t at the piece's own parameter, which runs from 0 to 1.
  double formula_t(double t) const { return (1 - t) * from + t * to; }

  Point start() const { return at(0); }
  Point end() const { return at(1); }
  Point at(double t) const { return matrix(formula->at(formula_t(t))); }
  Point velocity(double t) const { return (to - from) * matrix.linear(formula->velocity(formula_t(t))); }
  FormulaPiece part(double t0, double t1) const { return {formula, formula_t(t0), formula_t(t1), matrix}; }
  FormulaPiece transformed(const Affine& by) const { return {formula, from, to, by * matrix}; }
  Box bounds() const { return formula->bounds(*this); }

  friend bool operator==(const FormulaPiece&, const FormulaPiece&) = default;
};

}  // namespace planeflow::geometry
