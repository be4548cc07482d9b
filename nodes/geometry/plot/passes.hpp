// Sharing strokes out among as few changes of pen as their precedence allows.
#pragma once

#include "nodes/geometry/plot/nesting.hpp"

namespace planeflow::geometry::plot {

/// Strokes of one pen, none of which waits for a stroke of a later pass.
struct Pass {
  std::vector<std::uint32_t> strokes;  ///< Rising.
  Precedence later;                    ///< Among positions in `strokes`.
};

/// `pens` has each stroke's, numbered from 0. Each time, the first pen that can finish is taken. If none can, the first
/// that can do anything is, and it comes again later.
std::vector<Pass> passes_of(std::span<const std::uint32_t> pens, const Precedence& later);

}  // namespace planeflow::geometry::plot
