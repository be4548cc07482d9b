#include "nodes/geometry/map/subdivision.hpp"

#include <unordered_map>

#include "nodes/geometry/map/budget.hpp"

namespace planeflow::geometry::map {

double Subdivision::contour_area(HalfEdgeId start) const {
  if (!exact()) {
    Sweep sum;
    topology.walk(start, [&](HalfEdgeId half) {
      const auto [sheet, track] = shape(edge_of(half));
      sum.add(sheet.sweep(track), is_forward(half));
    });
    return sum.area(grid());
  }
  std::optional<Point> base;
  double area = 0;
  topology.walk(start, [&](HalfEdgeId half) {
    if (topology.is_dangling(edge_of(half))) return;  // it adds nothing, but a far end would cost precision
    for_each_stretch(half, [&](const Stretch& part) {
      if (!base) base = part.a;
      area += cross(part.a - *base, part.b - *base) / 2 + part.bulge();
    });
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
