// Boxes proven to hold an offset or a bisector: Oliveira and de Figueiredo's quadtree.
#pragma once

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/geometry/formula/enclose.hpp"

namespace planeflow::geometry::distances {

/// Every diagonal is under the tolerance, and no point of the set is outside the boxes.
struct BoxCover {
  std::vector<Box> boxes;
  std::size_t evaluations = 0;  ///< requests for the enclosure of a range of a piece
  std::size_t cache_hits = 0;   ///< those that the cache trees answered
};

/// Holds the points at any of these distances, none negative, from the curves.
BoxCover cover_offset(const Curves& curves, std::span<const double> distances, double tolerance,
                      formula::Arithmetic arithmetic);

/// Holds the outline of the union of the shapes, grown by each positive distance and shrunk by each negative one.
BoxCover cover_region_offset(const Curves& region, std::span<const double> distances, double tolerance,
                             formula::Arithmetic arithmetic);

/// Holds the points of `box` that are as far from `a` as from `b`.
BoxCover cover_bisector(const Curves& a, const Curves& b, const Box& box, double tolerance,
                        formula::Arithmetic arithmetic);

}  // namespace planeflow::geometry::distances
