// Paths that are drawn many times over, whose pairs would all meet alike.
#pragma once

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/geometry/intersect/precision.hpp"

namespace planeflow::geometry::intersect {

/// The positions of the paths that add no place where curves meet: of those that are the same up to noise, piece by
/// piece, all but the first two and the last. The first pair describes each place, and the last covers the others.
std::vector<std::uint32_t> spare_copies(std::span<const Path* const> paths, const Box& drawing,
                                        const Precision& precision);

}  // namespace planeflow::geometry::intersect
