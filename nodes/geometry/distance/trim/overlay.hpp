// The faces that loops make of the plane.
#pragma once

#include <array>

#include "nodes/geometry/distance/trim/loops.hpp"

namespace planeflow::geometry::distances {

/// Of the links that are not buried. Points are in the loops' frame.
struct Overlay {
  struct Leg;
  struct Stop;
  struct Face;
  using LegId = Id<Leg>;
  using StopId = Id<Stop>;
  using FaceId = Id<Face>;

  /// A stretch of a loop from one stop to the next.
  struct Leg {
    LinkId first, last;
    StopId from, to;
    FaceId front;  ///< on its right
    FaceId back;   ///< on its left, where the winding is one more
  };

  /// Where two loops cross, or one turns back in x, goes into or comes out of burial, or passes between slabs.
  struct Stop {
    Point at;
    std::array<LegId, 2> onward;
  };

  struct Face {
    Point probe;       ///< a point inside, if it has any width
    double width = 0;  ///< there; the search for a wider place ends at `wide_enough`
    /// A buried link leads into it, so all of it is wound around.
    bool is_buried = false;
  };

  static constexpr FaceId outside{0};

  IdVector<LegId, Leg> legs;
  IdVector<StopId, Stop> stops;
  IdVector<FaceId, Face> faces;
};

enum class Patience : std::uint8_t {
  while_sparse,  ///< give up once the crossings far outnumber the links passed
  to_the_end,
};

/// Every leg has one face on each side, and as many legs leave a stop as reach it, whatever rounding does.
std::optional<Overlay> overlay(const Loops& loops, const Margins& margins, double wide_enough, Patience patience);

}  // namespace planeflow::geometry::distances
