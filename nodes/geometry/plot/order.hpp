// The order in which a pen or a beam travels least. docs/toolpaths.md has the steps.
#pragma once

#include <optional>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::plot {

struct OrderOptions {
  /// Ends this near are joined. With `inner_first`, those that coincide always are: loose lines can enclose too.
  std::optional<double> join;
  bool may_reverse = true;  ///< Of open paths; a loop always keeps its direction.
  bool inner_first = false;
};

/// How a shape is drawn. Both are numbered from 0, without holes.
struct Tool {
  std::uint32_t pen = 0;   ///< One is used after another, in this order unless `inner_first` needs another.
  std::uint32_t look = 0;  ///< Only paths of one look are joined. It determines the pen.
};

/// A shape for each path, in the style of the first that it is made of. The paths must be bounded.
Curves order(Curves lines, std::span<const Tool> tools, const OrderOptions& options);

/// The sum of the steps from each path's end to the next one's start.
double travel(const Curves& curves);

}  // namespace planeflow::geometry::plot
