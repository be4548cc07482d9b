// The gaps in ink that is filled shapes, and so has no free ends.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::distances {

/// A room is a connected set of places in one face that hold a disc `width` across. Parts each two rooms by hidden
/// edges, each across the narrowest place of a way between them. A face with one room or none stays whole. An exact map
/// is moved to a grid first.
void close_necks(map::Subdivision& map, double width);

}  // namespace planeflow::geometry::distances
