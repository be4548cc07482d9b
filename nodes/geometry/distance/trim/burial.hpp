// Finding the links that are plainly buried, so that a pile of them need not be crossed with each other.
#pragma once

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/curve/curves.hpp"
#include "nodes/geometry/distance/trim/loops.hpp"

namespace planeflow::geometry::distances {

/// What the loops surely wind around: all that is within `reach` of the source, but for the spared boxes.
struct Burial {
  const Curves& source;
  double reach;
  double tolerance;  ///< to which the source's distance is needed
  const BoxTree& spared;

  bool spares(const Box& box) const;
  /// Marks the links that lie within it, and splits those that lie partly so. It may miss some.
  void mark(Loops& loops) const;
};

}  // namespace planeflow::geometry::distances
