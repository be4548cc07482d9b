// Hairs: the parts of a region's boundary that the map which unites it leaves out.
//
// A map makes one edge of curves that run within its tolerance of each other. That moves little area, but cuts a tip
// with tangent sides short by the square root of the tolerance, and a thin shape away altogether. A distance from such
// a tip would be off by as much.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

enum class Hair : std::uint8_t {
  spike,  ///< A thin part of the region.
  crack,  ///< A thin part of its complement, which widens into a corner of the outline. Other cracks are taken for
          ///< seams between shapes that were meant to abut.
};

/// The stretches of the region's paths that have it on one side only, and yet are not on `outline`, which is its union
/// at `tolerance`. They run on a little along the outline.
std::vector<Path> lost_hairs(const Curves& region, const Curves& outline, Hair kind, double tolerance);

struct Boundary {
  Curves outline;  ///< of the union of the shapes
  Curves curves;   ///< the same, and the hairs of both kinds
};

/// Throws an Error if the region has a line or a ray.
Boundary boundary_of(const Curves& region, double tolerance);

}  // namespace planeflow::geometry::distances
