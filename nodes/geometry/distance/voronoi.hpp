// The Voronoi diagram of points.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry::distances {

/// Some edges of a Voronoi diagram.
struct Ridges {
  struct Edge {
    std::array<std::uint32_t, 2> ends;   ///< in `vertices`
    std::array<std::uint32_t, 2> sites;  ///< the two whose cells it divides: on its left, and on its right
  };

  std::vector<Point> vertices;
  std::vector<Edge> edges;
};

/// The edges between the pairs of sites that are `wanted`. All are finite: those that would not be end well outside
/// `box` and the sites' bounds. The diagram is exact for the sites rounded to 6e-9 of that extent.
Ridges voronoi_ridges(std::span<const Point> sites, Box box,
                      const std::function<bool(std::uint32_t, std::uint32_t)>& wanted);

}  // namespace planeflow::geometry::distances
