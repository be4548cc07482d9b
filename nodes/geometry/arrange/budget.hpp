// How an arrangement spends its tolerance. Lengths are in tolerances.
#pragma once

namespace planeflow::geometry::arrange::budget {

/// Two pieces may each move by one onto a shared carrier, and then touch within another.
inline constexpr double pairing = 3;
/// From a near tangency of two carriers to the pieces on them: one for the miss, and one for the move to the carrier.
inline constexpr double on_piece = 2;
/// The radius of a weld, which must cross all that is `on_piece` from its centre.
inline constexpr double weld = 2.5;
/// Lines this near to a point that dozens pass move onto it. A weld must still cross two that have moved apart.
inline constexpr double hub = 0.7;
static_assert(1 + 2 * hub < weld);
/// All within this of a near tangency shrinks to it, which takes in its weld.
inline constexpr double least_tangency = 3;
static_assert(on_piece < weld && weld < least_tangency);
/// A circle of radius r that overlaps another by d does so for √(2 r d) each way, if the other is far larger. This
/// many times r bounds the square of that reach; a longer overlap is a sliver, not a point.
inline constexpr double longest_overlap = 8;
/// Pieces this near along one path are steps of it, and are not welded to each other.
inline constexpr double along_path = 8;
/// Short edges shrink only while their cluster stays this small, or a fine polyline would vanish.
inline constexpr double widest_cluster = 4;
/// A sliver's area is under one times its perimeter, which is at most this many sizes of the drawing.
inline constexpr double sliver_area = 8;

}  // namespace planeflow::geometry::arrange::budget
