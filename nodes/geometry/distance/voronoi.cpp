#include "nodes/geometry/distance/voronoi.hpp"

#include <boost/polygon/voronoi_builder.hpp>
#include <boost/polygon/voronoi_diagram.hpp>

namespace planeflow::geometry::distances {

Ridges voronoi_ridges(std::span<const Point> sites, Box box,
                      const std::function<bool(std::uint32_t, std::uint32_t)>& wanted) {
  // Four more sites close every cell. They are too far away to be the nearest to any point of the box.
  constexpr std::int32_t far = 1 << 29;
  constexpr double sizes_to_far = 3;
  for (const Point site : sites) box.add(site);
  const double unit = sizes_to_far * box.size() / far;
  if (unit == 0) return {};

  boost::polygon::default_voronoi_builder builder;
  for (const Point site : sites) {
    const Point scaled = (site - box.center()) / unit;
    builder.insert_point(static_cast<std::int32_t>(std::lround(scaled.x)),
                         static_cast<std::int32_t>(std::lround(scaled.y)));
  }
  for (const std::int32_t x : {-far, far}) {
    for (const std::int32_t y : {-far, far}) builder.insert_point(x, y);
  }
  boost::polygon::voronoi_diagram<double> diagram;
  builder.construct(&diagram);

  Ridges ridges;
  constexpr std::uint32_t unseen = UINT32_MAX;
  std::vector<std::uint32_t> numbers(diagram.num_vertices(), unseen);
  const auto number = [&](const auto* vertex) {
    std::uint32_t& known = numbers[vertex - diagram.vertices().data()];
    if (known == unseen) {
      known = static_cast<std::uint32_t>(ridges.vertices.size());
      ridges.vertices.push_back(box.center() + unit * Point{vertex->x(), vertex->y()});
    }
    return known;
  };
  for (const auto& edge : diagram.edges()) {
    const auto a = static_cast<std::uint32_t>(edge.cell()->source_index());
    const auto b = static_cast<std::uint32_t>(edge.twin()->cell()->source_index());
    if (a < b && b < sites.size() && wanted(a, b)) {
      ridges.edges.push_back({{number(edge.vertex0()), number(edge.vertex1())}, {a, b}});
    }
  }
  return ridges;
}

}  // namespace planeflow::geometry::distances
