// Which faces of an overlay the loops do not wind around.
#pragma once

#include "nodes/geometry/distance/trim/overlay.hpp"

namespace planeflow::geometry::distances {

/// For each face, whether the loops' winding there, added to `far_winding`, is 0 or less. A face that is nowhere
/// `least_width` wide is not exposed, unless it lies in front of a leg whose back is.
std::vector<bool> exposed_faces(const Loops& loops, const Overlay& overlay, int far_winding, double least_width);

}  // namespace planeflow::geometry::distances
