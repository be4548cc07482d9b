#include "nodes/geometry/map/grid.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"

namespace planeflow::geometry::map {
namespace {

// Grid units to a tolerance. With more, later curves fall off the grid sooner and force a rebuild; with fewer than
// the least, rounding to the grid uses up the error budget.
constexpr double usual_resolution = 256;
constexpr double far_reaching_resolution = 32;
constexpr double least_resolution = 16;

constexpr double usable = Grid::limit - 4096;

/// floor(delta * numerator / denominator + 1/2), for 0 < numerator < denominator.
std::int32_t rounded_share(std::int32_t delta, std::int64_t numerator, std::int64_t denominator) {
  const Wide top = Wide{2} * delta * numerator + denominator, bottom = Wide{2} * denominator;
  return static_cast<std::int32_t>(top / bottom - static_cast<int>(top % bottom < 0));
}

double power_above(double x) { return x > 0 ? std::ldexp(2.0, std::ilogb(x)) : 0; }

double farthest_of(const Box& box) { return std::max({-box.min.x, -box.min.y, box.max.x, box.max.y}); }

bool opposite(std::int64_t a, std::int64_t b) { return (a < 0 && b > 0) || (a > 0 && b < 0); }

}  // namespace

bool Chord::passes(GridPoint p) const {
  if (p.x < std::min(a.x, b.x) || p.x > std::max(a.x, b.x) || p.y < std::min(a.y, b.y) || p.y > std::max(a.y, b.y)) {
    return false;
  }
  const std::int64_t offset = 2 * side(p), half_width = taxicab(vector());
  if (std::abs(offset) != half_width) return std::abs(offset) < half_width;
  // Through a corner only, and the pixel owns just the one at (-1/2, -1/2).
  return offset == std::int64_t{vector().x} - vector().y;
}

bool cross_properly(const Chord& s, const Chord& t) {
  return opposite(s.side(t.a), s.side(t.b)) && opposite(t.side(s.a), t.side(s.b));
}

bool within(const Chord& s, const Chord& t, std::int32_t reach) {
  if (box_gap(s, t) > reach) return false;
  return cross_properly(s, t) || has_end_within(s, t, reach);
}

GridPoint exactly_rounded_crossing(const Chord& s, std::int64_t side_a, std::int64_t side_b) {
  const std::int64_t numerator = std::abs(side_a), denominator = numerator + std::abs(side_b);
  return {s.a.x + rounded_share(s.vector().x, numerator, denominator),
          s.a.y + rounded_share(s.vector().y, numerator, denominator)};
}

double Grid::finest_tolerance(const Box& drawing) {
  return least_resolution *
         std::max(power_above(drawing.size() / 2 / (usable - 1)), power_above(farthest_of(drawing) * 0x1p-52));
}

Grid Grid::around(const Box& drawing, double tolerance, bool far_reaching) {
  const double farthest = farthest_of(drawing);
  if (!(farthest < 1e150)) throw Error("the drawing's coordinates are too large for a map; scale it down");
  if (!(tolerance > 1e-150)) throw Error("the tolerance is too small for a map; scale the drawing up");
  const double finest = finest_tolerance(drawing) / least_resolution;
  if (tolerance < least_resolution * finest) {
    throw Error(
        fmt::format("a tolerance of {:g} is too fine for a map of a drawing {:g} across that reaches out to {:g}; use "
                    "{:.2g} or more",
                    tolerance, drawing.size(), farthest, 1.05 * least_resolution * finest));
  }
  const double unit =
      std::max(finest, power_above(tolerance / (far_reaching ? far_reaching_resolution : usual_resolution)) / 2);
  const Point center = drawing.center() / unit;
  return {unit * Point{std::round(center.x), std::round(center.y)}, unit};
}

Box Grid::extent() const { return Box{origin, origin}.grown(usable * unit); }

}  // namespace planeflow::geometry::map
