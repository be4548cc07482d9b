// The parts that loose cut lines outline.
#pragma once

#include <optional>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::plot {

struct Parts {
  /// A shape for each, with its holes, by position; in the style of a line of its outline.
  Curves shapes;
  /// What bounds nothing, but for what overshoots a corner by less than the gap.
  std::vector<Path> loose;
  /// The two nearest free ends, if there are any. Those of such overshoots do not count.
  std::optional<std::pair<Point, Point>> narrowest_gap;
};

/// Lines within the tolerance are one, and free ends are joined to what is within `gap`. Outlines are material and hole
/// in turn, from the outside in. Lines that divide an outline, so that its faces cannot alternate, part it into pieces
/// of one kind. The lines must be bounded.
Parts parts_of(Curves lines, double gap, double tolerance);

}  // namespace planeflow::geometry::plot
