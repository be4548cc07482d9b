#include "nodes/geometry/map/insert/noding/hubs.hpp"

namespace planeflow::geometry::map {

Hubs::Hubs(const Polylines& polylines) {
  constexpr std::size_t stride = 31, least_hits = 3;
  std::vector<GridPoint> ends;
  for (std::size_t k = 0; k < polylines.list.size(); k += stride)
    ends.insert(ends.end(), {polylines.points[polylines.list[k].first], polylines.points[polylines.list[k].last]});
  std::sort(ends.begin(), ends.end());
  for (std::size_t i = least_hits - 1; i < ends.size() && places_.size() < static_cast<std::size_t>(Hub::none); ++i) {
    if (ends[i] == ends[i + 1 - least_hits] && (places_.empty() || places_.back() != ends[i]))
      places_.push_back(ends[i]);
  }
}

}  // namespace planeflow::geometry::map
