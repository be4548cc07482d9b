// The phases of snap rounding, put together.
#pragma once

#include "nodes/geometry/snap/fragment.hpp"
#include "nodes/geometry/snap/snap_round.hpp"

namespace planeflow::geometry::snap {

/// Every urcurve's edges, in order along it. Several may have the same trace.
std::vector<Edge> round_urcurves(std::span<const Urcurve> urcurves, Merging merging);

/// Of the edges with one trace, keeps the last.
void drop_repeats(std::vector<Edge>& edges);

}  // namespace planeflow::geometry::snap
