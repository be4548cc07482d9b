#include "nodes/geometry/map/insert/noding/runs.hpp"

namespace planeflow::geometry::map {

Run longest_run(const GridPoint* points, std::uint32_t first, std::uint32_t last) {
  if (last - first > 8 && is_monotone({points + first, last - first + 1})) return {first, last};
  // The sign bits of these gather whether any chord so far has gone down or up in x, and in y.
  std::int32_t falls_x = 0, rises_x = 0, falls_y = 0, rises_y = 0;
  std::uint32_t i = first;
  for (; i < last; ++i) {
    const GridPoint v = points[i + 1] - points[i];
    falls_x |= v.x;
    rises_x |= -v.x;
    falls_y |= v.y;
    rises_y |= -v.y;
    if (((falls_x & rises_x) | (falls_y & rises_y)) < 0) break;
  }
  return {first, i};
}

}  // namespace planeflow::geometry::map
