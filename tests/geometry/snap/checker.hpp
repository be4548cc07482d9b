// An exact check of snap rounding's guarantees, in unbounded integers. It shares no arithmetic with the product.
#pragma once

#include <string>

#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::test {

/// Says which guarantee the edges break first, or nothing if they keep all of these:
/// - each urcurve becomes an unbroken walk, in its own direction, between the pixels of its ends;
/// - each edge is within half a pixel of its part of the urcurve, and what has no edge lies in one pixel;
/// - no edge has a vertex on another side than its part of the urcurve has;
/// - edges have no cusps, and meet themselves and each other only at common ends, unless they are the same.
std::string broken_guarantee(std::span<const geometry::snap::Urcurve> urcurves,
                             std::span<const geometry::snap::Edge> edges);

}  // namespace planeflow::test
