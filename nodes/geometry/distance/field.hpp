// Distances on a raster.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

struct Field {
  Box box;
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  /// At the pixels' centres, row by row from the least y; infinite if there are no curves.
  std::vector<float> distances;

  Point center(std::size_t column, std::size_t row) const;
};

enum class Sign : std::uint8_t {
  none,            ///< the distance to the curves
  negative_inside  ///< the distance to the outline of the union of the shapes
};

/// Throws an Error if that is too many pixels.
Field distance_field(const Curves& curves, const Box& box, std::uint32_t width, std::uint32_t height, Sign sign);

}  // namespace planeflow::geometry::distances
