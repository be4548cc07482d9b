// Which faces lie inside something else.
#pragma once

#include "nodes/geometry/curve/cover.hpp"
#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// For each of the faces, the shapes that cover a point well inside it. They are flattened to `tolerance`.
std::vector<Cover> covers_of(const Subdivision& map, std::span<const FaceId> faces, const Curves& shapes,
                             double tolerance);

/// Those of the faces that any shape covers, in their order. No outline may run through any of them.
std::vector<FaceId> covered_faces(const Subdivision& map, std::span<const FaceId> faces, const Curves& shapes,
                                  double tolerance);

}  // namespace planeflow::geometry::map
