// From an exact graph to the numbers that a map keeps.
#pragma once

#include "nodes/geometry/arrange/graph.hpp"

namespace planeflow::geometry::arrange {

/// Returns the points and parameters of the edges, and sets the areas of the topology's contours and faces.
std::shared_ptr<const map::Sheet> measure(ExactGraph graph, const map::Sources& sources, const Box& drawing,
                                          map::Topology& topology);

}  // namespace planeflow::geometry::arrange
