// Finding a root that is known to lie between two places.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace planeflow::geometry {

/// Two places, numbers or points, with a change between them.
template <class Place>
struct Bracket {
  Place yes, no;  ///< where a test holds, and where it does not

  Place middle() const { return 0.5 * (yes + no); }
  void narrow_to(Place place, bool holds) { (holds ? yes : no) = place; }
};

/// Halves the bracket until is_narrow(bracket).
template <class Place>
Bracket<Place> bisect(Bracket<Place> bracket, const auto& holds, const auto& is_narrow) {
  while (!is_narrow(bracket)) bracket.narrow_to(bracket.middle(), holds(bracket.middle()));
  return bracket;
}

/// Halves a bracket of parameters, from 0 to 1, down to rounding.
Bracket<double> bisect(Bracket<double> bracket, const auto& holds) {
  return bisect(bracket, holds, [](const Bracket<double>& left) {
    return !(std::abs(left.yes - left.no) > std::numeric_limits<double>::epsilon());
  });
}

struct ValueAndSlope {
  double value, slope;
};

/// The root of a function that is negative at 0 and positive at 1: Newton's method, which bisects where a step would
/// leave the bracket. It ends with a step shorter than `converged`, which leaves an error of about its square.
double rising_root(const auto& function, double guess, double converged) {
  constexpr int max_steps = 60;  // enough for bisection alone
  Bracket<double> negative{0, 1};
  double t = guess;
  for (int step = 0; step < max_steps; ++step) {
    const ValueAndSlope here = function(t);
    negative.narrow_to(t, here.value < 0);
    const double next = t - here.value / here.slope;
    const bool is_bracketed = here.slope > 0 && next >= negative.yes && next <= negative.no;
    if (is_bracketed && std::abs(next - t) < converged) return next;
    t = is_bracketed ? next : negative.middle();
  }
  return t;
}

}  // namespace planeflow::geometry
