#include "nodes/geometry/distance/field.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/hairs.hpp"
#include "nodes/geometry/distance/inputs.hpp"

namespace planeflow::geometry::distances {
namespace {

/// 8192 by 8192: a quarter of a gigabyte.
constexpr std::size_t max_pixels = std::size_t{1} << 26;

}  // namespace

Point Field::center(std::size_t column, std::size_t row) const {
  return box.min + Point{box.width() * (static_cast<double>(column) + 0.5) / width,
                         box.height() * (static_cast<double>(row) + 0.5) / height};
}

Field distance_field(const Curves& curves, const Box& box, std::uint32_t width, std::uint32_t height, Sign sign) {
  if (std::size_t{width} * height > max_pixels) {
    throw Error(
        fmt::format("{} by {} pixels is more than the limit of {}; use a smaller size", width, height, max_pixels));
  }
  const Box extent = bounds(curves);
  const double tolerance = std::max(default_tolerance(extent), finest_tolerance(extent));
  const bool is_signed = sign == Sign::negative_inside;
  const Boundary boundary = is_signed ? boundary_of(curves, tolerance) : Boundary{{}, targets_for(curves, box)};
  const Proximity proximity(boundary.curves, precision_within(extent, measure_budget::field_source));
  const Interior region(boundary.outline, tolerance);

  Field field{box, width, height, std::vector<float>(std::size_t{width} * height)};
  const double step = box.width() / width;
  parallel_for(height, 1, [&](std::size_t row) {
    Foot foot;
    bool inside = false;
    for (std::size_t column = 0; column < width; ++column) {
      // The last pixel's nearest point bounds the search, and its side holds until the outline is within a step.
      const Point p = field.center(column, row);
      if (foot.distance < infinity) foot.distance = distance(p, foot.at);
      foot = proximity.nearest(p, foot);
      if (is_signed && (column == 0 || foot.distance <= step + tolerance)) inside = region.contains(p);
      field.distances[row * width + column] = static_cast<float>(inside ? -foot.distance : foot.distance);
    }
  });
  return field;
}

}  // namespace planeflow::geometry::distances
