// Source curves to polylines.
#pragma once

#include "nodes/geometry/map/insert/noding/polylines.hpp"

namespace planeflow::geometry::map {

enum class Joints : std::uint8_t {
  all_stop,
  /// A polyline runs on from piece to piece, which makes far fewer of them. It stops where another path has a joint
  /// too, at a piece so short that it may be merged away, and where it has grown large.
  shared_stop,
};

/// A polyline for each piece, within `tolerance` of it before rounding to the grid. Lines are cut to the grid's extent,
/// and all else must lie in it. Pieces that are near in the plane come out near in memory.
Polylines flatten_to_grid(std::span<const Source> pieces, std::uint32_t first_source, const Grid& grid,
                          double tolerance, Joints joints);

}  // namespace planeflow::geometry::map
