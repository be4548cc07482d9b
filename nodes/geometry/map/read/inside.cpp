#include "nodes/geometry/map/read/inside.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/face_shape.hpp"

namespace planeflow::geometry::map {

std::vector<Cover> covers_of(const Subdivision& map, std::span<const FaceId> faces, const Curves& shapes,
                             double tolerance) {
  std::vector<Point> points(faces.size());
  parallel_for(faces.size(), 32, [&](std::size_t i) { points[i] = FaceShape(map, faces[i]).inner_point(); });
  return covers_at(points, shapes, tolerance);
}

std::vector<FaceId> covered_faces(const Subdivision& map, std::span<const FaceId> faces, const Curves& shapes,
                                  double tolerance) {
  std::vector<Point> points(faces.size());
  const double clearance = budget::safe_clearance * std::max(tolerance, map.tolerance);
  parallel_for(faces.size(), 32, [&](std::size_t i) { points[i] = clear_point(map, faces[i], clearance); });
  const std::vector<Cover> covers = covers_at(points, shapes, tolerance);
  std::vector<FaceId> covered;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if (covers[i]) covered.push_back(faces[i]);
  }
  return covered;
}

}  // namespace planeflow::geometry::map
