// Runs a program on a whole range of t at once.
#pragma once

#include "nodes/geometry/formula/affine_form.hpp"
#include "nodes/geometry/formula/program.hpp"

namespace planeflow::geometry::formula {

enum class Arithmetic : std::uint8_t { affine, interval };

/// What is proven of a function over a range, best first.
enum class Regularity : std::uint8_t {
  constant,    ///< the same double throughout
  smooth,      ///< it has every derivative
  continuous,  ///< it may have corners, or touch the edge of a function's domain
  unknown,     ///< it may jump, or have a pole
  undefined,   ///< it has no value anywhere in the range
};

struct Enclosure {
  Interval range;
  AffineForm form;  ///< with Arithmetic::interval, just the range again
  Regularity regularity = Regularity::constant;

  /// Over a wide range the plain interval may be the tighter of the two. Each trims the other.
  void trim_by(const AffineForm& other) {
    if (other.offset.width() < range.width()) form = other;
    range = intersection(range, other.range());
  }
};

/// With no form but its range.
inline Enclosure plain(Interval range, Regularity regularity) { return {range, {range, 0}, regularity}; }

struct PointEnclosure {
  Enclosure x, y;

  Box box() const { return {{x.range.low, y.range.low}, {x.range.high, y.range.high}}; }
  bool is_bounded() const { return x.range.is_bounded() && y.range.is_bounded(); }
  Regularity regularity() const { return std::max(x.regularity, y.regularity); }
};

/// Holds the exact value for every real t in the range. Parts that do not vary over the range count as the doubles
/// they round to, as literals do, so that `floor(t) / 2` has a definite floor.
PointEnclosure enclose(const Program& program, Interval t, Arithmetic arithmetic, Interval parameter = {});

/// Likewise, of every instruction. It lasts until this thread's next enclosure.
std::span<const Enclosure> enclose_results(const Program& program, Interval t, Arithmetic arithmetic,
                                           Interval parameter = {});

}  // namespace planeflow::geometry::formula
