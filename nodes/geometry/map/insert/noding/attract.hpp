// Making what nearly touches touch.
#pragma once

#include <optional>

#include "nodes/geometry/map/insert/noding/contacts.hpp"

namespace planeflow::geometry::map {

struct Attracted {
  Polylines polylines;
  /// For each old chord, its new name if it is unchanged; else UINT32_MAX, or a chord with a fresh end.
  Buffer<std::uint32_t> renumbered;
};

/// Merges points within reach of each other (greedily, never in chains), and bends each chord through the points
/// within reach of it. Crossings that crowd together count as points, so curves through one point get one node.
/// Nothing moves by more than twice the reach. The result is only better input: it may still cross anywhere.
/// Gives nothing if nothing is to change. May move the points of `polylines`.
std::optional<Attracted> attract(Polylines& polylines, const Contacts& contacts, Reach reach);

}  // namespace planeflow::geometry::map
