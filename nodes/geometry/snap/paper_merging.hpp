// The paper's fourth phase: join chains of fragments where its conditions M1 to M3 prove that rounding is safe.
#pragma once

#include "nodes/geometry/snap/fat_graph.hpp"

namespace planeflow::geometry::snap {

/// The meta-fragments, in order, of a graph that is free of conflicts.
std::vector<Fragment> merge_admissible_chains(const FatGraph& graph);

}  // namespace planeflow::geometry::snap
