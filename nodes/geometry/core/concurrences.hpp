// Points that many segments pass through, as the diameters of a wheel do.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry {

struct Concurrence {
  struct Segment {
    Point a, b;
    std::uint32_t item;
  };

  Point place;  ///< To the last bit, if most of the segments end there.
  std::vector<Segment> segments;
};

/// Where a few dozen segments or more come within `radius` of one point. Each is listed once at most, and in the order
/// given. The points are found from a sample of crossings, which misses only those whose pairs are few beside all the
/// segments.
std::vector<Concurrence> find_concurrences(std::span<const Concurrence::Segment> segments, double radius);

}  // namespace planeflow::geometry
