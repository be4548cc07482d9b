#include "nodes/geometry/map/read/inside.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"

namespace planeflow::geometry::map {

std::vector<FaceId> faces_where(const Subdivision& map, std::span<const FaceId> faces,
                                const std::function<bool(Point)>& keep) {
  return parallel_collect<FaceId>(faces.size(), 32, [&](std::size_t i, std::vector<FaceId>& out) {
    if (keep(FaceShape(map, faces[i]).inner_point())) out.push_back(faces[i]);
  });
}

std::vector<bool> mark_inside(const Subdivision& map, const Interior& region) {
  std::vector<bool> is_in(map.topology.faces.size());
  for (const FaceId face : faces_where(map, bounded_faces(map), [&](Point p) { return region.contains(p); })) {
    is_in[face.index] = true;
  }
  return is_in;
}

}  // namespace planeflow::geometry::map
