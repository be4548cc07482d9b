// Which faces lie inside something else.
#pragma once

#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// Those of the faces for which `keep` holds at a point well inside, in their order. It is asked from many threads.
std::vector<FaceId> faces_where(const Subdivision& map, std::span<const FaceId> faces,
                                const std::function<bool(Point)>& keep);

/// By face index: whether the face is in a region whose outline is among the map's edges.
std::vector<bool> mark_inside(const Subdivision& map, const Interior& region);

}  // namespace planeflow::geometry::map
