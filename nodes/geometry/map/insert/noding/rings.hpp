// Circular arcs around one centre, as in a dial or a rosette. Their boxes all overlap, but they cannot meet.
#pragma once

#include <span>

#include "nodes/geometry/map/insert/noding/polylines.hpp"

namespace planeflow::geometry::map {

/// Gives a centre to the polylines of circular arcs that share it with many, and whose radius is more than `apart` from
/// those of the others. `pieces` start with the source `first_source`.
void find_rings(std::span<const Source> pieces, std::uint32_t first_source, double apart, Polylines& polylines);

}  // namespace planeflow::geometry::map
