// The Voronoi cells of points, cut to a region.
#pragma once

#include <span>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::ornament {

struct Cells {
  /// An unstyled shape for each site. It has no paths if the cell misses the region, or if the site is a double.
  Curves shapes;
  /// The sites that lie on another, to about 1e-7 of the drawing's size. Of equal ones, the first has the cell.
  std::vector<std::uint32_t> doubles;
};

/// Neighbouring cells share their corners to the last bit; those on the region's outline are within `tolerance` of it.
Cells voronoi_cells(std::span<const Point> sites, const Curves& region, double tolerance);

}  // namespace planeflow::geometry::ornament
