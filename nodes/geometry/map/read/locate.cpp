#include "nodes/geometry/map/read/locate.hpp"

#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/read/rays.hpp"
#include "nodes/geometry/map/read/trace.hpp"

namespace planeflow::geometry::map {
namespace {

/// Rounding may swap two crossings of the ray that are nearly one, so their faces are each tested on their own.
FaceId face_among_true_curves(const Subdivision& map, Point p) {
  const Sheet& sheet = *map.sheets.front();
  const double doubt = 1e-7 * (std::abs(p.x) + std::abs(p.y));
  std::vector<std::pair<double, HalfEdgeId>> hits;
  double limit = infinity;
  sheet.search_leftwards(p, limit, [&](EdgeId edge, std::uint32_t i) {
    if ((sheet.point(i).y <= p.y) == (sheet.point(i + 1).y <= p.y) || !map.topology.alive(edge)) return;
    const Stretch stretch = map.stretch(sheet, edge, i);
    const double away = p.x - stretch.x_at(p.y);
    if (away <= 0 || away > limit) return;
    hits.emplace_back(away, stretch.b.y < stretch.a.y ? forward(edge) : twin(forward(edge)));
    limit = std::min(limit, away * (1 + 1e-7) + doubt);
  });
  std::erase_if(hits, [&](const auto& hit) { return hit.first > limit; });
  if (hits.size() == 1) return map.topology.face(hits.front().second);
  for (const auto& [away, half] : hits) {
    const FaceId face = map.topology.face(half);
    if (face != unbounded_face && FaceShape(map, face).contains(p)) return face;
  }
  return unbounded_face;
}

}  // namespace

FaceId face_at(const Subdivision& map, Point p) {
  if (map.sheets.empty()) return unbounded_face;
  if (map.exact()) return face_among_true_curves(map, p);
  const HalfEdgeId side = side_facing(map, map.grid().round(p), [&](EdgeId edge) { return map.topology.alive(edge); });
  return side ? map.topology.face(side) : unbounded_face;
}

std::optional<EdgePoint> nearest_edge(const Subdivision& map, Point p, double limit) {
  std::optional<EdgePoint> best;
  for (const auto& sheet : map.sheets) {
    sheet->search_best(
        p, [&](const Box& box) { return distance(box, p); }, limit,
        [&](EdgeId edge, std::uint32_t i) {
          if (!map.topology.alive(edge)) return;
          const Point on = map.stretch(*sheet, edge, i).nearest(p);
          if (const double away = distance(on, p); away < limit || (!best && away == limit)) {
            best = {edge, on, away};
            limit = away;
          }
        });
  }
  return best;
}

Location locate(const Subdivision& map, Point p, double within) {
  // An exact map may have no tolerance, but its points are still stored as doubles.
  const double reach = std::max({within, map.tolerance, 0x1p-49 * (std::abs(p.x) + std::abs(p.y))});
  const std::optional<EdgePoint> nearest = nearest_edge(map, p, reach);
  if (!nearest) return {Location::Kind::face, face_at(map, p), p};
  Location found{Location::Kind::edge, {}, nearest->point, nearest->edge};
  double least = reach;
  map.search(Box{p, p}.grown(reach), [&](EdgeId edge, const Stretch&) {
    for (const HalfEdgeId half : {forward(edge), twin(forward(edge))}) {
      const double away = distance(map.origin(half), p);
      if (away > least || leaves_joint(map, half)) continue;
      found = {Location::Kind::vertex, {}, true_origin(map, half)};
      least = away;
    }
  });
  return found;
}

}  // namespace planeflow::geometry::map
