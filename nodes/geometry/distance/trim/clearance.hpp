// Which pieces of a few loops come near no other. Those need no fine bows, and if all are clear, no sweep.
#pragma once

#include <span>
#include <vector>

#include "nodes/geometry/curve/piece.hpp"

namespace planeflow::geometry::distances {

/// A segment, a circular arc or a cubic of a loop.
struct LoopPiece {
  const Piece* piece;
  bool is_in_doubt;  ///< It is known to cross something.
  bool ends_loop;
};

/// For each piece, how far it may stray, up to `most`, and still be `gap` from the others as they stray; 0 if that is
/// in doubt. Neighbours must then meet at their joint alone. Takes time in the square of the number of pieces.
std::vector<double> leeway_of(std::span<const LoopPiece> pieces, double gap, double most);

}  // namespace planeflow::geometry::distances
