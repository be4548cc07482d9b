// Joining open paths whose ends are near each other.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::plot {

/// A path, and the position among the given ones of the first that it is made of.
struct Chain {
  Path path;
  std::uint32_t first;
};

/// Joins ends that are within `reach`, the nearest first, and closes what then comes back to its start. A gap becomes a
/// segment, unless it is no more than `rounding`. Closed paths stay as they are; all must have pieces.
std::vector<Chain> join_paths(std::vector<Path> paths, double reach, double rounding, bool may_reverse);

}  // namespace planeflow::geometry::plot
