// From the legs around exposed faces back to paths of the loops' own pieces.
#pragma once

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/geometry/distance/trim/overlay.hpp"

namespace planeflow::geometry::distances {

/// Closed paths with the exposed faces on their right, in the order of the loops. Parts shorter than `crumb` are left
/// out, and pieces that lie on one line or circle, to within `noise`, become one.
std::vector<Path> outline(const Loops& loops, const Overlay& overlay, const std::vector<bool>& is_exposed, double crumb,
                          double noise);

/// What outline() would make of the pieces of a loop that needs no trimming.
Path untrimmed_outline(std::vector<Piece> pieces, double noise);

}  // namespace planeflow::geometry::distances
