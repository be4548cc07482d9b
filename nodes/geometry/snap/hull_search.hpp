// What lies near a fragment's hull, without a look at all that is in its box.
#pragma once

#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

/// Holds all that is within `margin` of the hull, in x and y.
Capsule capsule_of(const Fragment& fragment, std::int64_t margin);

/// Holds a square.
inline Capsule capsule_of(const Box& square) { return {square.min, square.max, square.size()}; }

class PixelTree {
 public:
  PixelTree() = default;
  PixelTree(std::span<const Pixel> pixels, Pixels grid);

  /// Calls visit(index) for the pixels within `margin` of the fragment's hull, and for a few more.
  void search(const Fragment& fragment, std::int64_t margin, const auto& visit) const {
    const Box box = fragment.extent.grown(margin).box();
    if (box.meets(tree_.boxes().bounds())) tree_.search_from(0, box, capsule_of(fragment, margin), visit);
  }

 private:
  SlantTree tree_;
};

}  // namespace planeflow::geometry::snap
