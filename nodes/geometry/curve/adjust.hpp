// Moving the ends of a piece by a little.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry {

/// Appends a bounded piece with its ends moved to `from` and `to`. It keeps its kind (a circular arc stays circular),
/// and no point of it moves much more than its ends do. A piece that nearly closes comes out in several.
void append_with_ends(Piece piece, Point from, Point to, std::vector<Piece>& pieces);

/// Likewise moves the end of a path that has pieces. It keeps one, if only of no length.
void move_end(Path& path, Point to);

}  // namespace planeflow::geometry
