// Refusing or cutting lines and rays, for algorithms that need curves with ends.
#pragma once

#include <string_view>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry {

/// Whether it is a line or a ray.
inline bool is_unbounded(const Path& path) {
  return !path.pieces.empty() && std::holds_alternative<Line>(path.pieces.front());
}

/// The paths that have pieces. Throws an Error if one is a line or a ray, which has no `result`.
std::vector<const Path*> bounded_paths(const Curves& curves, std::string_view result);

/// With each line and ray cut to the segment that holds its nearest point to everything in `box`.
Curves with_lines_cut(Curves curves, const Box& box);

}  // namespace planeflow::geometry
