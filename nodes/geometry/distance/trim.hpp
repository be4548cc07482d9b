// Trimming local offsets by following them from crossing to crossing, without building a map.
#pragma once

#include <functional>
#include <optional>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

/// `cuts` are closed paths, less some parts that are buried. Returns the outline of what they wind around positively,
/// with the clear side on its right; or nothing if they overlap or three meet in a point, which takes a map to settle.
/// is_clear(p) says whether the winding at p is 0. It is asked, from many threads, only at points more than half the
/// tolerance from every cut. Loops around faces that have no such point are left out.
std::optional<std::vector<Path>> trim(const Curves& cuts, double tolerance, const std::function<bool(Point)>& is_clear);

}  // namespace planeflow::geometry::distances
