// A crowded knot, in which straight strands leave one point. A band there is shaped by its neighbours in direction
// alone: whatever a further band would hide, a nearer one hides too.
#pragma once

#include <functional>

#include "nodes/geometry/ornament/interlace.hpp"

namespace planeflow::geometry::ornament {

inline bool is_crowded(const Knot& knot) { return knot.passes.size() > 16; }

/// Whether the upper of two passes may cut the lower for this far along both.
using HasRoom = std::function<bool(const Pass& under, const Pass& over, double reach)>;

/// Pairs of a knot's passes, in order and the lower pass first: all in which the upper one may shape the other's band.
/// Bands are clear of each other where their middles are `clearance` apart.
std::vector<std::array<std::uint32_t, 2>> covering_pairs(const Knot& knot, std::span<const Ruler> strands,
                                                         double clearance, double tolerance, const HasRoom& has_room);

}  // namespace planeflow::geometry::ornament
