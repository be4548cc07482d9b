// Affine arithmetic (Comba and Stolfi) for functions of one variable, rounded outward.
#pragma once

#include "nodes/geometry/formula/interval.hpp"

namespace planeflow::geometry::formula {

/// A function of the noise symbol e in [-1, 1] that lies in `offset + slope e` for every e. The other noise symbols,
/// one for each rounding and each nonlinear step, are condensed into the width of `offset`. That width falls with the
/// square of the variable's range, where an interval's falls only in proportion.
struct AffineForm {
  Interval offset;
  double slope = 0;

  /// Runs through a bounded range from its low end to its high end as e runs from -1 to 1.
  static AffineForm variable(Interval range);

  Interval range() const { return offset + Interval(-std::abs(slope), std::abs(slope)); }
};

AffineForm operator-(const AffineForm& a);
AffineForm operator+(const AffineForm& a, const AffineForm& b);
AffineForm operator-(const AffineForm& a, const AffineForm& b);
AffineForm operator*(const AffineForm& a, const AffineForm& b);

/// What Taylor's theorem needs to know of a function f over a range.
struct Expansion {
  Interval value;  ///< f at the range's middle
  Interval slope;  ///< f' there
  Interval bend;   ///< f'' over the whole range
};

/// f(a), where `a` stays in the bounded `range` over which f was expanded.
AffineForm compose(const Expansion& f, const AffineForm& a, Interval range);

}  // namespace planeflow::geometry::formula
