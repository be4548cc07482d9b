// The two ends of each stroke, as numbers.
#pragma once

#include <cstdint>

namespace planeflow::geometry::plot {

/// Stroke s starts at the end 2s, and stops at 2s + 1.
using End = std::uint32_t;

inline constexpr End no_end = UINT32_MAX;

constexpr End start_of(std::uint32_t stroke) { return 2 * stroke; }
constexpr std::uint32_t stroke_of(End end) { return end / 2; }
constexpr End other(End end) { return end ^ 1; }
constexpr bool is_start(End end) { return end % 2 == 0; }

}  // namespace planeflow::geometry::plot
