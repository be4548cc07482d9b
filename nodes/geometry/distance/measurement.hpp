// How far points are from a drawing, and on which side.
#pragma once

#include "nodes/geometry/curve/cubic.hpp"
#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

struct Measurement {
  Foot nearest;  ///< at an infinite distance if there are no curves
  bool inside = false;
};

/// For each point, the nearest point of the curves, and whether they cover it as a region.
std::vector<Measurement> measure(const Curves& curves, std::span<const Point> points);

}  // namespace planeflow::geometry::distances
