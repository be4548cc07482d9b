// Cutting tangled outlines down to the border of the region that is wanted, before their crossings are stored.
#pragma once

#include <functional>
#include <optional>

#include "nodes/geometry/curve/cover.hpp"
#include "nodes/geometry/map/insert/noding/copies.hpp"

namespace planeflow::geometry::map {

/// Whether a place with this cover is in the region. It is asked from many threads.
using Keeps = std::function<bool(Cover)>;

/// The parts of closed outlines that have the region on one side only. Each has the step in the region's winding, which
/// is 1 within it and 0 outside, as its weight. Chords that come within `reach` of another's end stay whole, with
/// weight 0 where they are no border, so that they are attracted as they would have been.
///
/// Exact: the parts end at rounded crossings, and their weights close up. Nothing, if most would be left anyway.
std::optional<Polylines> cut_to_border(const Polylines& outlines, const Sources& sources, std::span<const Copy> copies,
                                       const Keeps& keeps, std::int32_t reach);

}  // namespace planeflow::geometry::map
