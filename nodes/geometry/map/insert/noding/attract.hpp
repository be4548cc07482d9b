// Making what nearly touches touch.
#pragma once

#include <optional>

#include "nodes/geometry/map/insert/noding/contacts.hpp"

namespace planeflow::geometry::map {

/// Merges points within reach of each other (greedily, never in chains), and bends each chord through the points
/// within reach of it. Crossings that crowd together count as points, so curves through one point get one node.
/// Nothing moves by more than twice the reach. The result is only better input: it may still cross anywhere.
/// Returns the new names of the chords in contact, with no_chord for those that changed; nothing if none did.
std::optional<std::vector<std::uint32_t>> attract(Polylines& polylines, const Contacts& contacts, Reach reach);

}  // namespace planeflow::geometry::map
