// How a map spends its tolerance. Lengths are in tolerances; docs/maps.md has the promises that they add up to.
#pragma once

namespace planeflow::geometry::map::budget {

// Building.

/// Between a curve and its chords. Any coarser, and curves that touch from inside leave slivers too thick to absorb.
inline constexpr double flattening = 0.24;
/// Points merge, and chords bend, over the widest gap that flattening opens between two curves that touch.
inline constexpr double reach = 2 * flattening;
/// A segment has no error of flattening, and may move this far instead, to pass through a point where many cross.
inline constexpr double to_hub = flattening / 2;
/// Between a curve and its edges: it is flattened, merged, bent and rounded.
inline constexpr double drift = 1.25;
static_assert(flattening + 2 * reach < drift);
/// The farthest that a chord is bent beyond its own end.
inline constexpr double longest_stub = 1.3;
/// A face must hold a disc of this radius. A true face that holds one of radius 2 keeps 0.75 after drifting; under
/// 0.5, the slivers between tangent curves would stay.
inline constexpr double least_face_radius = 0.65;
/// The two sides of a thin loop may differ in length by this much, for the turn at each of its tips.
inline constexpr double sliver_tips = 2;
/// Curves this far apart never touch, so no narrower gap is worth looking for.
inline constexpr double surely_apart = 4;
static_assert(2 * drift + 2 * least_face_radius < surely_apart);

// Reading back.

/// From a node to the curves that meet in it, of which any two may have drifted opposite ways.
inline constexpr double node_radius = 2 * drift;
/// A point this far inside a face is on the same side of the true curves.
inline constexpr double safe_clearance = 2 * drift;
/// A contact that is traced this near to its curve is found again by a later map.
inline constexpr double kept_contact = 1.0 / 16;
/// Two computed places of one node that are this near differ only by rounding.
inline constexpr double same_place = 1e-6 * node_radius;

// Comparing a map with other curves.

/// Between those curves and their chords.
inline constexpr double query_flattening = 0.25;
/// Between such chords and the edges of the same curve in the map.
inline constexpr double on_edge = 2;
static_assert(drift + query_flattening < on_edge);
/// Of the default tolerance: the finest that curves are flattened, which bounds the number of their chords.
inline constexpr double finest_share = 0.01;

}  // namespace planeflow::geometry::map::budget
