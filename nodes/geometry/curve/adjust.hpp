// Moving the ends of a piece by a little.
#pragma once

#include "nodes/geometry/curve/piece.hpp"

namespace planeflow::geometry {

/// Appends a bounded piece with its ends moved to `from` and `to`. It keeps its kind (a circular arc stays circular),
/// and no point of it moves much more than its ends do. A piece that nearly closes comes out in several.
void append_with_ends(Piece piece, Point from, Point to, std::vector<Piece>& pieces);

}  // namespace planeflow::geometry
