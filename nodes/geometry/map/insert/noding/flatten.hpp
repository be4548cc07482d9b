// Source curves to polylines.
#pragma once

#include "nodes/geometry/map/insert/noding/polylines.hpp"

namespace planeflow::geometry::map {

/// A polyline for each piece, within `tolerance` of it before rounding to the grid. Lines are cut to the grid's extent,
/// and all else must lie in it. Pieces that are near in the plane come out near in memory.
Polylines flatten_to_grid(std::span<const Source> pieces, std::uint32_t first_source, const Grid& grid,
                          double tolerance);

}  // namespace planeflow::geometry::map
