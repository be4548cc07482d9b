// Finds where a formula has corners, jumps, poles or no value.
#pragma once

#include "nodes/geometry/formula/enclose.hpp"

namespace planeflow::geometry::formula {

/// A very short range of t over which a formula could not be proven smooth. Across all but a corner, the curve is not
/// the formula's own: it runs straight to its limit from one side, and straight on from the other side's.
struct Seam {
  enum class Kind : std::uint8_t {
    corner,  ///< proven continuous, and not steep
    bridge,  ///< its limits meet
    tip,     ///< a bridge so steep that it must be a joint, or no parameter of a piece would reach its limit
    jump,    ///< its limits are apart
  };
  /// A straight stretch of the curve.
  struct Leg {
    Interval t;
    Point from, to;

    Point at(double where) const { return t.width() > 0 ? lerp(from, to, (where - t.low) / t.width()) : from; }
  };

  Interval t;
  Kind kind = Kind::corner;
  Leg arriving, leaving;  ///< They share their limit and its t, but for a jump.

  Point at(double where) const {
    return where <= arriving.t.high ? arriving.at(where) : leaving.at(std::max(where, leaving.t.low));
  }
};

struct Survey {
  std::vector<Seam> seams;  ///< in order, and apart; elsewhere the formula is proven finite and continuous
  double resolution = 0;    ///< ranges of t this short are not split
  Box reached;  ///< by some of the curve's points, chosen so that it is at least a third of the curve's size
};

/// Throws an Error that names t where the formula is not finite, or where it breaks too often to follow.
Survey survey(const Program& program, Interval domain);

}  // namespace planeflow::geometry::formula
