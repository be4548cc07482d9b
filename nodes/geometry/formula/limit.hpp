// The point that a formula approaches at a seam, which no double may reach: abs(cos(t))^0.1 gets no lower than 0.02.
#pragma once

#include <optional>

#include "nodes/geometry/formula/enclose.hpp"

namespace planeflow::geometry::formula {

struct Limit {
  Point at;
  double doubt = 0;  ///< how far off `at` may be, beyond rounding
};

/// A very short range of t around the one place where a formula is not smooth.
struct Neighborhood {
  Interval t;
  double center = 0;
  double resolution = 0;  ///< of t
  Interval domain;        ///< outside which the formula is not asked
};

/// From the side of `edge`, which is one end of the neighbourhood. Nothing if the formula runs away there, by more
/// than `far`.
std::optional<Limit> limit_from(double edge, const Program& program, const Neighborhood& around, double far);

}  // namespace planeflow::geometry::formula
