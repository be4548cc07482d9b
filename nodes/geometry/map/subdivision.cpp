#include "nodes/geometry/map/subdivision.hpp"

#include <unordered_map>

namespace planeflow::geometry {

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
  for_each_stretch(forward(edge), [&](const Stretch& part) { sum += part.length(); });
  return sum;
}

Subdivision::GridContour Subdivision::measure_on_grid(HalfEdgeId start) const {
  std::uint64_t twice_area = 0;  // partial sums may wrap around; the total fits
  std::int64_t perimeter = 0;
  GridPoint leftmost{Grid::limit, 0};
  topology.walk(start, [&](HalfEdgeId half) {
    const auto [sheet, span] = shape(edge_of(half));
    std::uint64_t swept = 0;
    for (std::uint32_t i = span.first; i < span.last; ++i) {
      const Chord chord = sheet.chord(i);
      swept += cross(chord.a, chord.b);
      perimeter += taxicab(chord.vector());
      if (const GridPoint left = chord.a.x < chord.b.x ? chord.a : chord.b; left.x < leftmost.x) leftmost = left;
    }
    twice_area += is_forward(half) ? swept : 0 - swept;
  });
  const double unit = grid().unit;
  return {static_cast<double>(static_cast<std::int64_t>(twice_area)) / 2 * unit * unit,
          static_cast<double>(perimeter) * unit, leftmost};
}

double Subdivision::contour_area(HalfEdgeId start) const {
  if (!exact()) return measure_on_grid(start).area;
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
    for (std::uint32_t i = 0; i < sheet->spans.size(); ++i) {
      const Span& span = sheet->spans[i];
      if (!topology.alive(EdgeId(sheet->first_edge + i))) continue;
      if (span.at_first == EndKind::far || span.at_last == EndKind::far) {
        box.add(geometry::bounds(*source(span.source).piece));
      }
      const std::uint32_t first = span.first + (span.at_first == EndKind::far ? 1 : 0);
      const std::uint32_t last = span.last - (span.at_last == EndKind::far ? 1 : 0);
      for (std::uint32_t point = first; point <= last; ++point) box.add(sheet->point(point));
    }
  }
  return box;
}

double Subdivision::working_tolerance(const Box& others) const {
  const double own = exact() || tolerance == 0 ? default_tolerance(bounds()) : tolerance;
  return others.size() > 0 ? std::max(own, default_tolerance(others) / 100) : own;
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

}  // namespace planeflow::geometry
