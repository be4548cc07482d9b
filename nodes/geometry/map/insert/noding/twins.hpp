// Chords that attraction has made the same. A bundle of n curves would otherwise have n² contacts at every point.
#pragma once

#include "nodes/geometry/map/insert/noding/polylines.hpp"

namespace planeflow::geometry::map {

/// A chord that is left out of searches, and goes wherever its elder does.
struct Twin {
  std::uint32_t chord, elder;
};

/// Among the chords with a fresh point. Marks each twin, and makes stops of its ends and its elder's.
std::vector<Twin> find_twins(Polylines& polylines);

}  // namespace planeflow::geometry::map
