#include "nodes/geometry/formula/affine_form.hpp"

namespace planeflow::geometry::formula {
namespace {

/// Moves the doubt about the slope into the offset.
AffineForm condensed(Interval offset, Interval slope) {
  if (!slope.is_bounded()) return {Interval::everything(), 0};
  const double doubt = (slope - slope.middle()).magnitude();
  return {offset + Interval(-doubt, doubt), slope.middle()};
}

}  // namespace

AffineForm AffineForm::variable(Interval range) {
  const Interval low = range.low, high = range.high;
  return condensed(0.5 * (low + high), 0.5 * (high - low));
}

AffineForm operator-(const AffineForm& a) { return {-a.offset, -a.slope}; }

AffineForm operator+(const AffineForm& a, const AffineForm& b) {
  return condensed(a.offset + b.offset, Interval(a.slope) + b.slope);
}

AffineForm operator-(const AffineForm& a, const AffineForm& b) { return a + -b; }

AffineForm operator*(const AffineForm& a, const AffineForm& b) {
  const Interval noise_squared(0, 1);
  return condensed(a.offset * b.offset + a.slope * (b.slope * noise_squared), a.slope * b.offset + b.slope * a.offset);
}

AffineForm compose(const Expansion& f, const AffineForm& a, Interval range) {
  const double middle = range.middle();
  const Interval remainder = 0.5 * f.bend * square(range - middle);
  return condensed(f.value + f.slope * (a.offset - middle) + remainder, f.slope * a.slope);
}

}  // namespace planeflow::geometry::formula
