#include "nodes/geometry/map/insert/noding/twins.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sort.hpp"

namespace planeflow::geometry::map {

std::vector<Twin> find_twins(Polylines& polylines) {
  const auto ends_of = [&](std::uint32_t i) { return std::minmax(polylines.points[i], polylines.points[i + 1]); };
  Buffer<Keyed> fresh =
      parallel_buffer<Keyed>(polylines.list.size(), 1024, [&](std::size_t k, std::vector<Keyed>& out) {
        const Polyline& polyline = polylines.list[k];
        if (!polylines.any_fresh(polyline.first, polyline.last)) return;
        for (std::uint32_t i = polyline.first; i < polyline.last; ++i) {
          if (!polylines.marks[i].fresh) i = polylines.next_with({.fresh = true}, i + 1, polyline.last) - 1;
          if (polylines.any_fresh(i, i + 1))
            out.push_back({hash_of(polylines.points[i]) + hash_of(polylines.points[i + 1]), i});
        }
      });
  sort_by_key(fresh);
  std::vector<Twin> twins;
  for (std::size_t k = 1, elder = 0; k < fresh.size(); ++k) {
    const Twin twin{fresh[k].item, fresh[elder].item};
    if (fresh[k].key != fresh[elder].key || ends_of(twin.chord) != ends_of(twin.elder)) {
      elder = k;
      continue;
    }
    twins.push_back(twin);
    polylines.marks[twin.chord].twin = true;
    for (const std::uint32_t end : {twin.chord, twin.chord + 1, twin.elder, twin.elder + 1})
      polylines.marks[end].stop = true;
  }
  return twins;
}

}  // namespace planeflow::geometry::map
