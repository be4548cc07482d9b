// Removing the faces and edges that only rounding made.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// Merges each of these faces that holds no disc of budget::least_face_radius into a neighbour, smallest first, by
/// erasing its longest side.
void absorb_slivers(Subdivision& map, std::span<const FaceId> suspects);

/// Erases those of these edges that stick out of a junction by no more than bending can account for.
void trim_stubs(Subdivision& map, std::span<const EdgeId> suspects);

}  // namespace planeflow::geometry::map
