// Measuring the contours that a change to a map has made.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

struct Sweeps {
  Buffer<Sweep> by_contour;
  std::vector<EdgeId> short_edges;  ///< Of the last sheet, in order: at least those that are short enough for stubs.
};

/// Of the contours from `first` on, which are made of the last sheet's edges and of the living ones among
/// `old_sides`. Those from `first_all_new` on have no old side, and are numbered as Topology::trace_from() does it.
Sweeps sweep_contours(const Subdivision& map, ContourId first, ContourId first_all_new,
                      std::span<const HalfEdgeId> old_sides);

}  // namespace planeflow::geometry::map
