// Uniting exact copies before anything is searched.
#pragma once

#include "nodes/geometry/map/insert/noding/polylines.hpp"

namespace planeflow::geometry::map {

/// A source whose polyline has been dropped for another's.
struct Copy {
  SourceId source, kept;
  bool reversed = false;
};

/// Of polylines with the same points, in either order, keeps the one that would own their edges.
std::vector<Copy> drop_copies(Polylines& polylines);

}  // namespace planeflow::geometry::map
