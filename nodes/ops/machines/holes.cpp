#include "nodes/ops/machines/holes.hpp"

#include <fmt/core.h>

#include "nodes/geometry/plot/swallowed.hpp"

namespace planeflow::nodes {

void warn_of_lost_holes(Context& node, std::string_view key, const geometry::Curves& region) {
  const auto is_unfilled = [](const geometry::Shape& shape) { return !style_or_default(shape.style).fill.visible(); };
  const auto lost = geometry::plot::find_swallowed_outline(region, is_unfilled);
  if (!lost) return;
  node.warn(key, fmt::format("the unfilled outline around {} lies inside another, which swallows it; "
                             "if it is a hole, pass the lines through `region` first, and if not, give it a fill",
                             format_point(lost->center())));
}

}  // namespace planeflow::nodes
