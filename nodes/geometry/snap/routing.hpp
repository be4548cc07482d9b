// Where a fragment passes through hot pixels.
#pragma once

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

/// A range of time all in one pixel: a part, or just a moment, of one unbroken stay there.
struct Visit {
  Time from = 0, to = 0;
  Pixel pixel;
};

/// Finds the pixels along a curve without looking at all those in its box.
class PixelIndex {
 public:
  PixelIndex(std::span<const Pixel> pixels, Pixels grid);

  bool any_in(const Box& box) const { return tree_.meets(box); }
  /// Appends the indices of the pixels that the fragment meets, and of some near it. Unless it is a segment, some may
  /// come twice.
  void gather(const Fragment& fragment, std::vector<std::uint32_t>& out) const;

 private:
  BoxTree tree_;
};

/// One visit for each stay of the fragment in any of the pixels, in order. A stay that includes an end of the
/// fragment gives a visit that includes it.
std::vector<Visit> visits(const Fragment& fragment, std::vector<Pixel> pixels);

}  // namespace planeflow::geometry::snap
