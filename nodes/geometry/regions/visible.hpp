// What regions leave to be seen of lines. Lines keep their styles, a shared one comes out once, and so does a dot.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::regions {

/// The parts of the curves that lie in a region or on its outline.
Curves clip_outlines(const Curves& curves, const Curves& region, double tolerance);

/// The lines of each shape, less what is inside the covers of later shapes. `covers` has closed paths for each shape.
Curves occlude(const Curves& lines, const Curves& covers, double tolerance);

}  // namespace planeflow::geometry::regions
