#include "nodes/geometry/map/insert/noding/rings.hpp"

#include <tuple>

namespace planeflow::geometry::map {

void find_rings(std::span<const Source> pieces, std::uint32_t first_source, double apart, Polylines& polylines) {
  // With fewer rings, or shorter ones, a search wastes little.
  constexpr std::size_t least_rings = 16, least_chords = 128;
  struct Ring {
    Point center;
    double radius;
    Polyline* polyline;
  };
  std::vector<Ring> rings;
  for (Polyline& polyline : polylines.list) {
    if (polyline.last - polyline.first < least_chords || polylines.parameters[polyline.last] != 1) continue;
    const auto* arc = std::get_if<Arc>(pieces[polyline.source.index - first_source].piece);
    if (arc != nullptr && arc->is_circular()) rings.push_back({arc->center, arc->radius(), &polyline});
  }
  std::ranges::sort(rings, {}, [](const Ring& ring) { return std::tuple(ring.center.x, ring.center.y, ring.radius); });
  std::uint16_t centers = 0;
  for (std::size_t first = 0, end = 0; first < rings.size() && Center{centers} != Center::none; first = end) {
    while (end < rings.size() && rings[end].center == rings[first].center) ++end;
    if (end - first < least_rings) continue;
    const auto is_apart = [&](std::size_t i) {
      return i == first || i == end || rings[i].radius - rings[i - 1].radius > apart;
    };
    for (std::size_t i = first; i < end; ++i) {
      if (is_apart(i) && is_apart(i + 1)) rings[i].polyline->center = Center{centers};
    }
    ++centers;
  }
}

}  // namespace planeflow::geometry::map
