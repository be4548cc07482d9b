// The budget of error of formulas: every threshold that decides something, and what goes wrong on either side of it.
#pragma once

#include <limits>

namespace planeflow::geometry::formula::budget {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

// Shares of the curve's size.

/// Ends this near meet. Rounding 2 pi times a large frequency stays well below it.
inline constexpr double closing_gap = 1e-9;
/// A smaller step is no jump. No node's default tolerance could show it.
inline constexpr double least_jump = 1e-6;
/// A curve that moves further than this within a seam has a tip there, which becomes a joint. A square root moves
/// about half as far, and needs none.
inline constexpr double least_tip = 1e-7;
/// A curve that moves further than this just beside a seam, and does not slow down, has a pole. Rounding moves
/// (exp(t) - 1) / t by a hundredth of it.
inline constexpr double least_pole = 1e-3;
/// Of bounds. Where a side is flat and the arithmetic cannot see it, as in sin(t)^2 + cos(t)^2, it would take
/// millions of parts to prove more than the second.
inline constexpr double bounds_accuracy = 1e-13, flat_bounds_accuracy = 1e-7;

// Shares of the greatest |t|, or of the range of t.

/// Ranges of t this short are not split: doubles hardly tell their ends apart.
inline constexpr double resolution = 4 * epsilon;
/// Where a test only grazes its threshold, as sin(t) >= 1 does, rounding leaves a zone about 1e-8 wide in doubt
/// however finely it is split. Within this share of the range, it counts as one seam.
inline constexpr double grazing_width = 1e-7;

/// Around a 0 / 0, cancellation may leave no digit right. Up to this share of the range is stepped over, until
/// rounding is below `least_tip`: (1 - cos(t)) / t^2 needs 1e-4 on each side.
inline constexpr double widest_cancellation = 1e-3;

// Shares of a computed number.

/// Covers a few operations on doubles.
inline constexpr double rounding = 8 * epsilon;
/// Covers a derivative's constant factors, which are multiplied in doubles, or a sum over the corners of noise's cell.
inline constexpr double long_rounding = 8 * rounding;
/// The width that rounding gives to the enclosures of an ordinary formula. No finer tolerance is sought.
inline constexpr double finest_tolerance = 1024 * epsilon;

/// Where a formula magnifies rounding, as acos does near 1, a part is done if its error is within this many widths of
/// the enclosure of a single point. Halving brings the error down to two, and no further.
inline constexpr double blur = 4;

/// Of the tolerance of cubics: a chord this short is left out, which moves its neighbours' ends by as much.
inline constexpr double negligible_chord = 1.0 / 64;

}  // namespace planeflow::geometry::formula::budget
