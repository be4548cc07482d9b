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
  std::vector<std::span<const Ring>> families;
  for (std::size_t first = 0, end = 0; first < rings.size(); first = end) {
    while (end < rings.size() && rings[end].center == rings[first].center) ++end;
    if (end - first >= least_rings) families.emplace_back(&rings[first], end - first);
  }
  std::ranges::stable_sort(families, std::greater(), [](std::span<const Ring> own) { return own.size(); });
  for (std::uint16_t k = 0; k < families.size() && Center{k} != Center::none; ++k) {
    const std::span<const Ring> own = families[k];
    const auto is_apart = [&](std::size_t i) {
      return i == 0 || i == own.size() || own[i].radius - own[i - 1].radius > apart;
    };
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (is_apart(i) && is_apart(i + 1)) own[i].polyline->center = Center{k};
    }
  }
}

}  // namespace planeflow::geometry::map
