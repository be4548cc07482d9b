// Which strokes lie inside which.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::plot {

/// For each stroke, some strokes that must come after it. It has no cycle. Empty if the order is free.
using Precedence = std::vector<std::vector<std::uint32_t>>;

/// For each path, the loops directly around it; the others follow from theirs. A path that nearly closes, like an
/// outline with a tab, counts as a loop. A path that crosses a loop may count as inside it.
Precedence loops_around(std::span<const Path> paths, double tolerance);

}  // namespace planeflow::geometry::plot
