// The faces of an exact graph.
#pragma once

#include "nodes/geometry/arrange/graph.hpp"

namespace planeflow::geometry::arrange {

/// Orders the edges around each node, traces the contours and nests the components, all by exact predicates. The
/// areas are left at 0.
map::Topology embed(const ExactGraph& graph, Spokes spokes, const Kernel& kernel);

}  // namespace planeflow::geometry::arrange
