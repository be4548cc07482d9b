#include "nodes/geometry/distance/measurement.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/inputs.hpp"

namespace planeflow::geometry::distances {

std::vector<Measurement> measure(const Curves& curves, std::span<const Point> points, double tolerance) {
  if (points.empty()) return {};
  Box asked;
  for (const Point p : points) asked.add(p);
  // Cubics converge so fast that answers far better than the tolerance cost next to nothing.
  constexpr double finer = 1e-4;
  const Box extent = bounds(curves);
  require_tolerance(tolerance, 64 * rounding_margin(extent));
  const Proximity proximity(with_lines_cut(curves, asked), std::max(finer * tolerance, rounding_margin(extent)));
  const Interior region(curves, tolerance);
  std::vector<Measurement> found(points.size());
  parallel_for(points.size(), 64,
               [&](std::size_t i) { found[i] = {proximity.nearest(points[i]), region.contains(points[i])}; });
  return found;
}

}  // namespace planeflow::geometry::distances
