#include "nodes/geometry/distance/inputs.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/intersect/copies.hpp"

namespace planeflow::geometry::distances {

Curves as_curves(std::span<const Point> points) {
  Curves curves(1);
  for (const Point p : points) curves.front().paths.push_back({{Bezier{p, p}}, false});
  return curves;
}

std::optional<Curves> with_fewer_copies(std::span<const Path* const> paths, const Box& extent) {
  if (extent.size() == 0) return std::nullopt;
  std::vector<std::uint32_t> spare = intersect::spare_copies(paths, extent, {extent, infinity});
  if (spare.empty()) return std::nullopt;
  std::ranges::sort(spare);
  Curves rest(1);
  for (std::uint32_t i = 0; i < paths.size(); ++i) {
    if (!std::ranges::binary_search(spare, i)) rest.front().paths.push_back(*paths[i]);
  }
  return rest;
}

Curves targets_for(const Curves& curves, const Box& box) {
  Curves cut = with_lines_cut(curves, box);
  std::optional<Curves> fewer = with_fewer_copies(bounded_paths(cut, "distance"), bounds(cut));
  return std::move(fewer ? *fewer : cut);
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
