#include "nodes/geometry/curve/written.hpp"

#include <fmt/core.h>

namespace planeflow::geometry {

std::string written(Point p) { return fmt::format("[{:g}, {:g}]", p.x + 0.0, p.y + 0.0); }

}  // namespace planeflow::geometry
