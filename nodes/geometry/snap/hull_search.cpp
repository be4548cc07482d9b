#include "nodes/geometry/snap/hull_search.hpp"

namespace planeflow::geometry::snap {

Capsule capsule_of(const Fragment& fragment, std::int64_t margin) {
  constexpr double diagonal = 1.5, rounding = 0x1p14;  // doubles are up to 2^7 apart on the lattice
  Capsule capsule =
      Capsule::around(0, fragment.points.size() - 1, [&](std::size_t i) { return fragment.points[i].point(); });
  capsule.radius += diagonal * static_cast<double>(margin + fragment.slack) + rounding;
  return capsule;
}

PixelTree::PixelTree(std::span<const Pixel> pixels, Pixels grid) {
  std::vector<Box> boxes(pixels.size());
  std::ranges::transform(pixels, boxes.begin(), [&](Pixel pixel) { return grid.extent(pixel).box(); });
  tree_ = SlantTree(boxes, [&](std::uint32_t i) { return capsule_of(boxes[i]); });
}

}  // namespace planeflow::geometry::snap
