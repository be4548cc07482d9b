#include "nodes/geometry/map/subdivision.hpp"

#include <unordered_map>

#include "nodes/geometry/map/budget.hpp"

namespace planeflow::geometry::map {

Stretch Subdivision::exact_stretch(const Sheet& sheet, EdgeId edge, std::uint32_t i) const {
  Stretch result{sheet.point(i), sheet.point(i + 1)};
  if (const auto* arc = std::get_if<Arc>(source(edge).piece)) {
    result.center = arc->center;
    result.radius = std::copysign(norm(arc->u), cross(arc->u, arc->v) * arc->sweep);
  }
  return result;
}

double Subdivision::length(EdgeId edge) const {
  double sum = 0;
  if (const auto [sheet, track] = shape(edge); sheet.grid) {
    for (std::uint32_t i = track.first; i < track.last; ++i) sum += norm(real(sheet.chord(i).vector()));
    return sum * sheet.grid->unit;
  }
  for_each_stretch(forward(edge), [&](const Stretch& part) { sum += part.length(); });
  return sum;
}

double Subdivision::contour_area(HalfEdgeId start) const {
  if (!exact()) {
    Sweep sum;
    topology.walk(start, [&](HalfEdgeId half) {
      const auto [sheet, track] = shape(edge_of(half));
      sum.add(sheet.sweep(track), is_forward(half));
    });
    return sum.area(grid());
  }
  const Sheet& sheet = *sheets.front();
  return exact_contour_area(start,
                            [&](EdgeId edge) { return stretch(sheet, edge, sheet.tracks[edge.index].first).bulge(); });
}

double Subdivision::exact_contour_area(HalfEdgeId start, const std::function<double(EdgeId)>& bulge) const {
  const Sheet& sheet = *sheets.front();
  std::optional<Point> base;
  double area = 0;
  topology.walk(start, [&](HalfEdgeId half) {
    if (topology.is_dangling(edge_of(half))) return;  // it adds nothing, but a far end would cost precision
    const Track& track = sheet.tracks[edge_of(half).index];
    const Point a = sheet.exact_points[track.first], b = sheet.exact_points[track.last];
    if (!base) base = is_forward(half) ? a : b;
    area += (is_forward(half) ? 1 : -1) * (cross(a - *base, b - *base) / 2 + bulge(edge_of(half)));
  });
  return area;
}

Box Subdivision::bounds() const {
  Box box;
  for (const auto& sheet : sheets) {
    for (std::uint32_t i = 0; i < sheet->tracks.size(); ++i) {
      const Track& track = sheet->tracks[i];
      if (!topology.alive(EdgeId(sheet->first_edge + i))) continue;
      if (track.at_first == EndKind::far || track.at_last == EndKind::far) {
        box.add(geometry::bounds(*source(track.source).piece));
      }
      const std::uint32_t first = track.first + (track.at_first == EndKind::far ? 1 : 0);
      const std::uint32_t last = track.last - (track.at_last == EndKind::far ? 1 : 0);
      if (first <= last) box.add(sheet->bounds(first, last));
    }
  }
  return box;
}

double Subdivision::working_tolerance(const Box& others) const {
  const double own = exact() || tolerance == 0 ? default_tolerance(bounds()) : tolerance;
  return others.size() > 0 ? std::max(own, budget::finest_share * default_tolerance(others)) : own;
}

void Subdivision::erase(std::span<const EdgeId> edges) {
  const Topology::AreaOf area_of = [this](HalfEdgeId start) { return contour_area(start); };
  std::unordered_map<std::uint32_t, double> largest_part;  // of each face that has grown
  const auto weight = [&](FaceId face) {
    const auto grown = largest_part.find(face.index);
    return grown != largest_part.end() ? grown->second : topology.faces[face].area;
  };
  for (const EdgeId edge : edges) {
    if (!topology.alive(edge)) continue;
    const FaceId left = topology.face(forward(edge)), right = topology.face(twin(forward(edge)));
    if (left != right && !labels.blank()) {
      const FaceId larger = weight(left) >= weight(right) ? left : right;
      const double area = weight(larger);
      const Label label = labels[larger];
      for (const FaceId face : {left, right}) {
        largest_part[face.index] = area;
        labels.set(face, label);
      }
    }
    topology.remove(edge, area_of);
  }
}

}  // namespace planeflow::geometry::map
