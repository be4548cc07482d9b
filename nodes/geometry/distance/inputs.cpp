#include "nodes/geometry/distance/inputs.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"

namespace planeflow::geometry::distances {

Curves as_curves(std::span<const Point> points) {
  Curves curves(1);
  for (const Point p : points) curves.front().paths.push_back({{Bezier{p, p}}, false});
  return curves;
}

double rounding_margin(const Box& bounds) {
  if (bounds.empty()) return 0;
  const double magnitude = std::max({-bounds.min.x, -bounds.min.y, bounds.max.x, bounds.max.y});
  return 32 * std::numeric_limits<double>::epsilon() * magnitude;
}

double precision_within(const Box& bounds, double share) {
  return std::max({share * bounds.size(), rounding_margin(bounds), std::numeric_limits<double>::min()});
}

double finest_tolerance(const Box& bounds) { return std::max(2e-7 * bounds.size(), 64 * rounding_margin(bounds)); }

void require_tolerance(double tolerance, double least) {
  if (tolerance >= least) return;
  throw Error(fmt::format("a tolerance of {:g} cannot be met at this drawing's size; use {:.2g} or more", tolerance,
                          1.05 * least));
}

}  // namespace planeflow::geometry::distances
