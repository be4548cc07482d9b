// Points strewn over a region. They depend on the seed and the region alone, and stay the same from release to release.
#pragma once

#include <cstdint>
#include <vector>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::ornament {

// The region is the union of its shapes. Both throw an Error if there would be too many points.

/// No two are nearer than `spacing`, and every disc of twice that radius in the region holds one. Parts too thin for
/// such a disc get points too.
std::vector<Point> scatter_apart(const Curves& region, double spacing, std::uint64_t seed);

/// Each is uniform over the region, and independent of the others. A greater count only adds to them.
std::vector<Point> scatter_freely(const Curves& region, std::size_t count, std::uint64_t seed);

}  // namespace planeflow::geometry::ornament
