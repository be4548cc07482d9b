// The paper's third phase: subdivide until rounding cannot carry a control point across another fragment's hull.
#pragma once

#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

/// Afterwards no segment between two control points of a fragment passes through the pixel of a control point of
/// another, and each fragment stays monotone when it is rounded. The fragments keep their order.
void remove_conflicts(std::vector<Fragment>& fragments);

}  // namespace planeflow::geometry::snap
