// What contouring a raster and a formula have in common: from signs around cells to chains of crossings.
#pragma once

#include <span>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::ornament {

/// Where a level line crosses a side that two cells share.
struct LevelCrossing {
  std::uint64_t side = 0;  ///< a name that both cells give it
  Point at;
  bool enters = false;  ///< the cell; a line has the higher values on its left
};

/// A level line's way through one cell.
struct LevelLink {
  LevelCrossing from, to;
  bool is_smooth = false;
};

/// Pairs the crossings, which are in positive order around a cell. Four can be paired in two ways, and the cell's
/// middle decides.
void link_around(std::span<const LevelCrossing> crossings, bool is_middle_high, std::vector<LevelLink>& out);

struct LevelChain {
  std::vector<LevelLink> links;
  bool closed = false;
};

std::vector<LevelChain> chains_of(std::vector<LevelLink> links);

/// Appends few segments, within `tolerance` of those of the links (Douglas and Peucker).
void append_simplified(std::span<const LevelLink> links, double tolerance, std::vector<Piece>& out);

}  // namespace planeflow::geometry::ornament
