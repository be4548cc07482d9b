// How much a DXF file may ask for before it is refused.
#pragma once

#include <cstddef>

namespace planeflow::io::dxf {

/// Blocks inside one another. Real files stay under 20; the reader recurses this deep, on a worker's small stack.
inline constexpr std::size_t max_nesting = 200;

/// Values in the file once every block is a copy: about what the largest file holds that has no blocks.
inline constexpr double max_values = 40e6;

/// What an entity, or a copy of a block, counts over its own values. It bounds the shapes at about two million.
inline constexpr double values_per_entity = 12;

/// Pieces of curves. Only rational splines make more of them than they have values.
inline constexpr std::size_t max_pieces = 10'000'000;

/// Products of four coordinates must not overflow.
inline constexpr double max_coordinate = 1e70;

}  // namespace planeflow::io::dxf
