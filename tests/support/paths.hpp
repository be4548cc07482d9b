// Small paths and drawings for tests of geometry.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::test {

inline geometry::Path segment(geometry::Point a, geometry::Point b) { return {{geometry::Bezier{a, b}}}; }

/// A shape for each path.
inline geometry::Curves drawing(const std::vector<geometry::Path>& paths) {
  geometry::Curves curves;
  for (const geometry::Path& path : paths) curves.push_back({{path}});
  return curves;
}

inline double distance_to_polyline(geometry::Point p, std::span<const geometry::Point> corners) {
  double least = geometry::infinity;
  for (std::size_t i = 1; i < corners.size(); ++i)
    least = std::min(least, distance_to_segment(p, corners[i - 1], corners[i]));
  return least;
}

}  // namespace planeflow::test
