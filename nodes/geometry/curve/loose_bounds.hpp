// A quick box around a piece.
#pragma once

#include "nodes/geometry/curve/piece.hpp"

namespace planeflow::geometry {

/// Holds bounds(piece), and for a Bézier is much cheaper.
inline Box loose_bounds(const Piece& piece) {
  const auto* bezier = std::get_if<Bezier>(&piece);
  return bezier != nullptr ? bezier->hull_bounds() : bounds(piece);
}

}  // namespace planeflow::geometry
