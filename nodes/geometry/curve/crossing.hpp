// Newton's method for the crossing of two curves.
#pragma once

#include <array>
#include <optional>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry {

/// A curve's point, and its derivative there.
struct Jet {
  Point at, velocity;
};

/// One on each of two curves.
using ParameterPair = std::array<double, 2>;

/// Two curves at parameters that are near their crossing.
struct Approach {
  ParameterPair t;
  Jet first, second;

  Point gap() const { return second.at - first.at; }
  /// Where the tangents cross, which is one step of Newton's method; not finite if they are parallel.
  ParameterPair next() const {
    const double inverse = 1 / cross(first.velocity, second.velocity);
    return {t[0] + cross(gap(), second.velocity) * inverse, t[1] + cross(gap(), first.velocity) * inverse};
  }
};

struct CrossingGoal {
  double gap = 0;                 ///< The search ends when the curves' points are this near.
  double worst_gap = 0;           ///< If it never gets there, as where they are tangent, this near will do.
  std::array<bool, 2> runs_on{};  ///< Whether a curve has parameters beyond 0 and 1.
  int max_steps = 7;              ///< A plain crossing takes 3 or 4; near a tangency each only halves the error.

  /// The nearest parameters that the curves have; nothing if one is further out than `overshoot`.
  std::optional<ParameterPair> confine(ParameterPair t, double overshoot) const {
    for (const std::size_t side : {0, 1}) {
      const double inside = runs_on[side] ? t[side] : std::clamp(t[side], 0.0, 1.0);
      if (!(std::abs(t[side] - inside) < overshoot)) return std::nullopt;
      t[side] = inside;
    }
    return t;
  }
};

/// A local search from `guess`, on two functions from a parameter to a Jet.
std::optional<Approach> find_crossing(const auto& first, const auto& second, ParameterPair guess,
                                      const CrossingGoal& goal) {
  // The guess and the first step may be well beyond an end. Later ones are only if the crossing is.
  constexpr double early_overshoot = 0.5, late_overshoot = 1e-3;
  std::optional<Approach> tolerable;
  for (int step = 0; step < goal.max_steps; ++step) {
    const std::optional<ParameterPair> t = goal.confine(guess, step < 2 ? early_overshoot : late_overshoot);
    if (!t) break;
    const Approach here{*t, first((*t)[0]), second((*t)[1])};
    const double squared_gap = dot(here.gap(), here.gap());
    if (squared_gap <= goal.gap * goal.gap) return here;
    if (squared_gap <= goal.worst_gap * goal.worst_gap) tolerable = here;
    guess = here.next();
  }
  return tolerable;
}

}  // namespace planeflow::geometry
