#include "nodes/geometry/distance/voronoi.hpp"

#include <utility>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/distance/delaunay.hpp"

namespace planeflow::geometry::distances {
namespace {

Delaunay triangulate(std::span<const Point> sites, Point origin, double unit) {
  std::vector<Delaunay::Site> rounded;
  std::vector<Box> boxes;
  rounded.reserve(sites.size() + 4);
  boxes.reserve(sites.size());
  for (const Point site : sites) {
    const Point scaled = (site - origin) / unit;
    rounded.push_back(
        {static_cast<std::int32_t>(std::lrint(scaled.x)), static_cast<std::int32_t>(std::lrint(scaled.y))});
    boxes.push_back({site, site});
  }
  const BoxTree tree(std::exchange(boxes, {}));
  return {std::move(rounded), tree.order()};
}

}  // namespace

Ridges voronoi_ridges(std::span<const Point> sites, Box box,
                      const std::function<bool(std::uint32_t, std::uint32_t)>& wanted) {
  // The corners of the frame close every cell. They are too far away to be the nearest to any point of the box.
  constexpr double sizes_to_frame = 3;
  for (const Point site : sites) box.add(site);
  const double unit = sizes_to_frame * box.size() / Delaunay::frame;
  if (unit == 0) return {};
  const Delaunay mesh = triangulate(sites, box.center(), unit);

  std::vector<Point> centers(mesh.half_edge_count() / 3);
  for (std::uint32_t triangle = 0; triangle < centers.size(); ++triangle)
    centers[triangle] = mesh.circumcenter(triangle);

  // Triangles on one circle are one vertex.
  constexpr double same_center = 1e-3;
  UnionFind same(centers.size());
  Ridges ridges;
  for (std::uint32_t edge = 0; edge < mesh.half_edge_count(); ++edge) {
    const std::uint32_t twin = mesh.twin(edge);
    if (twin == Delaunay::none || twin < edge) continue;
    const std::uint32_t a = mesh.origin(edge), b = mesh.origin(twin), left = edge / 3, right = twin / 3;
    if (const Point way = centers[left] - centers[right]; dot(way, way) < same_center * same_center) {
      same.unite(left, right);
    } else if (std::max(a, b) < sites.size() && wanted(a, b)) {
      ridges.edges.push_back(a < b ? Ridges::Edge{{right, left}, {a, b}} : Ridges::Edge{{left, right}, {b, a}});
    }
  }

  std::vector<std::uint32_t> numbers(centers.size(), Delaunay::none);
  for (Ridges::Edge& edge : ridges.edges) {
    for (std::uint32_t& end : edge.ends) {
      std::uint32_t& number = numbers[same.find(end)];
      if (number == Delaunay::none) {
        number = static_cast<std::uint32_t>(ridges.vertices.size());
        ridges.vertices.push_back(box.center() + unit * centers[end]);
      }
      end = number;
    }
  }
  return ridges;
}

}  // namespace planeflow::geometry::distances
