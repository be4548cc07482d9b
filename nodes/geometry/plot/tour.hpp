// A short tour of strokes that are known only by their ends: the shortest steps first, then 3-opt on neighbours.
#pragma once

#include <optional>

#include "nodes/geometry/plot/ends.hpp"
#include "nodes/geometry/plot/nesting.hpp"

namespace planeflow::geometry::plot {

struct Stops {
  std::vector<Point> ends;  ///< By End.
  Precedence later;
  bool may_reverse = true;
  std::optional<Point> from;  ///< Where the pen is, if that matters.
};

/// The end by which each stroke is entered, in order.
using Tour = std::vector<End>;

/// If `tour` is empty, starts from the better of a greedy tour and the given order. Never makes it longer. The work is
/// bounded by a multiple of the number of strokes, and is the same on every machine. Each of the `shakes` spoils the
/// tour in one place and mends it, which finds what no single exchange does.
void shorten(Tour& tour, const Stops& stops, std::size_t shakes);

}  // namespace planeflow::geometry::plot
