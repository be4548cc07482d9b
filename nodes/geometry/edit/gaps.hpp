// The gaps of a hand-drawn sketch.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::edit {

/// The half-edges that leave an end where nothing else meets.
std::vector<map::HalfEdgeId> free_ends(const map::Subdivision& map);

/// Whether the free end that a half-edge leaves sticks out of a junction by less than `gap`.
bool overshoots(const map::Subdivision& map, map::HalfEdgeId half, double gap);

/// Joins each free end to what is nearer than `gap`, by a hidden edge: straight ahead if something is there, else to
/// the nearest point. What the end can reach by a short way along edges does not count, so a line that overshoots a
/// crossing is left alone. An exact map is moved to a grid first.
void bridge_gaps(map::Subdivision& map, double gap);

struct Leak {
  Point from, to;  ///< The gap that is nearest to the point.
  /// The widest gap that has to be bridged to enclose the point; nothing if bridging does not enclose it.
  std::optional<double> widest;
};

/// Why a point is in no bounded face, if it lies within the map's bounds and the map has gaps.
std::optional<Leak> find_leak(map::Subdivision map, Point p);

}  // namespace planeflow::geometry::edit
