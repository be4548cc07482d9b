// Where to enter a closed path.
#pragma once

#include <optional>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::plot {

struct Entry {
  std::size_t piece = 0;
  double t = 0;
  Point at;
};

/// The place for the shortest way from `from` by the loop to `to`, of which either may be anywhere; `known` if none is
/// better. A joint is preferred, unless a place within a piece saves much.
Entry best_entry(const Path& loop, const Entry& known, std::optional<Point> from, std::optional<Point> to);

/// The same loop, starting there. A whole circle stays one piece.
Path entered_at(Path loop, const Entry& entry);

}  // namespace planeflow::geometry::plot
