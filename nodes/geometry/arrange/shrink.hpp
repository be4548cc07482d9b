// Turning what nearly meets in a point into one node.
#pragma once

#include "nodes/geometry/arrange/graph.hpp"

namespace planeflow::geometry::arrange {

/// Contracts the welds and all within them, the overlaps of near tangents, and edges shorter than the tolerance.
/// Moves each site's point to where its node is afterwards, and hands the ends of paths on to the edges that last. No
/// weld's edge stays alive.
void shrink(const Layout& layout, ExactGraph& graph, map::Topology& topology, double tolerance);

}  // namespace planeflow::geometry::arrange
