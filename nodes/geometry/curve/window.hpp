// Bringing a huge region down to the size of the place where it matters.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry {

/// Closed paths that wind around every point of `window` as the region's own do, and are the same curves there, but
/// stay within one window's size of it.
Curves confined(const Curves& region, const Box& window);

}  // namespace planeflow::geometry
