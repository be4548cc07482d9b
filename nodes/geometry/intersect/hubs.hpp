// Points that dozens of straight links come to. All their pairs meet there, and a few tell how.
#pragma once

#include "nodes/geometry/core/fans.hpp"
#include "nodes/geometry/intersect/intersect.hpp"
#include "nodes/geometry/intersect/span.hpp"

namespace planeflow::geometry::intersect {

/// The links whose pairs need no search. A few passages through each hub are left out, to meet all others there: so
/// the first pair of each kind is still found. With a `divide`, pairs have a path before it and one from there on.
/// Without one, appends the passages that have a straight link on either side.
Fans fans_of(const Chains& chains, std::optional<std::uint32_t> divide, const Precision& precision,
             std::vector<HubPassage>& out);

}  // namespace planeflow::geometry::intersect
