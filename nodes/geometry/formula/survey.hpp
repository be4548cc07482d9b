// Finds where a formula has corners, jumps, poles or no value.
#pragma once

#include "nodes/geometry/formula/enclose.hpp"

namespace planeflow::geometry::formula {

/// A very short range of t over which a formula could not be proven smooth.
struct Seam {
  enum class Kind : std::uint8_t {
    corner,  ///< proven continuous
    bridge,  ///< not proven continuous, but its two sides meet; the curve runs straight across
    jump,    ///< its sides are apart
  };

  Interval t;
  Kind kind = Kind::corner;
};

struct Survey {
  std::vector<Seam> seams;  ///< in order; elsewhere the formula is proven finite and continuous
  double resolution = 0;    ///< ranges of t this short are not split: doubles hardly tell their ends apart
  Box samples;              ///< of some of the curve's points, for a sense of scale
};

/// Throws an Error that names t where the formula is not finite, or where it breaks too often to follow.
Survey survey(const Program& program, Interval domain);

}  // namespace planeflow::geometry::formula
