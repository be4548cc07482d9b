// Making what nearly touches touch.
#pragma once

#include "nodes/geometry/map/insert/noding/pairs.hpp"

namespace planeflow::geometry::map {

/// Merges points within reach of each other (greedily, never in chains), and bends each chord through the points
/// within reach of it. Crossings that crowd together count as points, so curves through one point get one node.
/// Nothing moves by more than twice the reach. The result is only better input: it may still cross anywhere.
/// If any chord changes it returns true, and leaves the pairs of those that did not, under their new names.
bool attract(Polylines& polylines, PairLists& pairs, Reach reach);

}  // namespace planeflow::geometry::map
