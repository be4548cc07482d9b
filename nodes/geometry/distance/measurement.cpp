#include "nodes/geometry/distance/measurement.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/exact_interior.hpp"
#include "nodes/geometry/distance/inputs.hpp"

namespace planeflow::geometry::distances {

std::vector<Measurement> measure(const Curves& curves, std::span<const Point> points) {
  if (points.empty()) return {};
  Box asked;
  for (const Point p : points) asked.add(p);
  const double precision = precision_within(bounds(curves), measure_budget::source);
  const Proximity proximity(with_lines_cut(curves, asked), precision);
  const ExactInterior region(curves, precision);
  std::vector<Measurement> found(points.size());
  parallel_for(points.size(), 64,
               [&](std::size_t i) { found[i] = {proximity.nearest(points[i]), region.contains(points[i])}; });
  return found;
}

}  // namespace planeflow::geometry::distances
