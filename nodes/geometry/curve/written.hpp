// Points in messages.
#pragma once

#include <string>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry {

/// As in a graph, "[x, y]", to six digits and with no -0.
std::string written(Point p);

}  // namespace planeflow::geometry
