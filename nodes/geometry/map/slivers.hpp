// Removing the faces and edges that only rounding made.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// A face must hold a disc of this radius, in tolerances. A true face that holds one of radius 2 keeps 0.8 after
/// flattening and bending at their worst; under 0.5, the slivers between tangent curves would stay.
inline constexpr double least_face_radius = 0.65;

/// Merges each of these faces that holds no such disc into a neighbour, smallest first, by erasing its longest side.
void absorb_slivers(Subdivision& map, std::span<const FaceId> suspects);

/// Erases the edges from `first` on that stick out of a junction by no more than bending can account for.
void trim_stubs(Subdivision& map, EdgeId first);

}  // namespace planeflow::geometry::map
