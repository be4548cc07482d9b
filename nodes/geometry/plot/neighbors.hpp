// For each end, the few ends to which a short tour may step from it.
#pragma once

#include <array>

#include "nodes/geometry/plot/ends.hpp"
#include "nodes/geometry/plot/point_tree.hpp"

namespace planeflow::geometry::plot {

/// The nearest ends of other strokes, in order; no_end where there are too few. Any more gain little and cost time.
using Neighbors = std::array<End, 8>;

/// Unless strokes may be reversed, only a start and a stop are neighbours. All ends must be present in the tree.
std::vector<Neighbors> neighbors_of(std::span<const Point> ends, const PointTree& tree, bool may_reverse);

}  // namespace planeflow::geometry::plot
