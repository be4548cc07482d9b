// Points at which dozens of polylines end, as the spokes of a wheel do.
#pragma once

#include "nodes/geometry/map/insert/noding/polylines.hpp"

namespace planeflow::geometry::map {

enum class Hub : std::uint16_t { none = UINT16_MAX };

/// Found from a sample, so some may be missed. Knowing one only saves time.
class Hubs {
 public:
  explicit Hubs(const Polylines& polylines);

  bool empty() const { return places_.empty(); }
  GridPoint place(Hub hub) const { return places_[static_cast<std::size_t>(hub)]; }

  Hub at(GridPoint p) const {
    const auto found = std::lower_bound(places_.begin(), places_.end(), p);
    return found != places_.end() && *found == p ? static_cast<Hub>(found - places_.begin()) : Hub::none;
  }

 private:
  std::vector<GridPoint> places_;  // sorted
};

/// Where many segments pass within `radius` of one point, as the diameters of a wheel do, cuts them there: it is
/// then a hub, and their pairs need not be listed. Found from a sample too.
void make_hubs(Polylines& polylines, std::span<const Source> pieces, std::uint32_t first_source, std::int32_t radius);

}  // namespace planeflow::geometry::map
