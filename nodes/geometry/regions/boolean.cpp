#include "nodes/geometry/regions/boolean.hpp"

#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/window.hpp"
#include "nodes/geometry/map/insert/insert.hpp"
#include "nodes/geometry/map/read/outlines.hpp"

namespace planeflow::geometry::regions {
namespace {

using map::Role;
using map::Sources;
using map::Subdivision;

Subdivision map_of(Curves curves, Role role, double tolerance) {
  Subdivision map{.tolerance = tolerance};
  map::insert(map, std::make_shared<const Sources>(std::move(curves), role));
  return map;
}

Curves joined(Curves a, const Curves& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

}  // namespace

Curves select_region(const Curves& cuts, double tolerance, const std::function<bool(Point)>& keep) {
  return map::outline_where(map_of(cuts, {}, tolerance), keep);
}

Curves unite(const Curves& region, double tolerance) { return combine(region, {}, BooleanMode::either, tolerance); }

Box result_bounds(const Curves& a, const Curves& b, BooleanMode mode) {
  Box box = bounds(a);
  const Box other = bounds(b);
  if (mode == BooleanMode::both) return other.size() < box.size() ? other : box;
  if (mode != BooleanMode::first_only) box.add(other);
  return box;
}

Curves combine(const Curves& whole_a, const Curves& whole_b, BooleanMode mode, double tolerance) {
  const Box window = result_bounds(whole_a, whole_b, mode);
  const Curves a = confined(whole_a, window), b = confined(whole_b, window);
  const Subdivision map = map_of(joined(a, b), {}, tolerance);
  const Interior first(a, tolerance), second(b, tolerance);
  return map::outline_where(map, [&](Point p) {
    switch (mode) {
      case BooleanMode::either:
        return first.contains(p) || second.contains(p);
      case BooleanMode::both:
        return first.contains(p) && second.contains(p);
      case BooleanMode::first_only:
        return first.contains(p) && !second.contains(p);
      case BooleanMode::exactly_one:
        break;
    }
    return first.contains(p) != second.contains(p);
  });
}

double own_tolerance(const Box& bounds) {
  // A clip is confined to three times the size of what it cuts.
  const double finest = bounds.empty() ? 0 : map::Grid::finest_tolerance(bounds.grown(2 * bounds.size()));
  return std::max(default_tolerance(bounds), finest);
}

std::vector<Path> true_outline(const Shape& shape, double at_most) {
  Curves outline = unite({shape}, std::min(own_tolerance(bounds(shape)), at_most));
  return outline.empty() ? std::vector<Path>() : std::move(outline.front().paths);
}

}  // namespace planeflow::geometry::regions
