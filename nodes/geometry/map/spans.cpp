#include "nodes/geometry/map/spans.hpp"

#include <bit>

#include "nodes/geometry/core/vectorized.hpp"

namespace planeflow::geometry::map {
namespace {

// Cloned functions stay local, or each declaration would have to say that they are.

PLANEFLOW_VECTORIZED GridBox box_of_points(std::span<const GridPoint> points) {
  GridBox box{points.front(), points.front()};
  for (const GridPoint& p : points) box = {least(box.low, p), greatest(box.high, p)};
  return box;
}

PLANEFLOW_VECTORIZED Extremes extreme_sides(Chord axis, std::span<const GridPoint> points) {
  std::int64_t low = 0, high = 0;
  for (const GridPoint& p : points) {
    const std::int64_t side = axis.side(p);
    low = side < low ? side : low;
    high = side > high ? side : high;
  }
  return {low, high};
}

PLANEFLOW_VECTORIZED std::array<std::uint64_t, 2> bits_beyond(Chord axis, Extremes sides,
                                                              std::span<const GridPoint> points) {
  std::uint64_t under = 0, over = 0;
  for (std::uint64_t i = 0; i < points.size(); ++i) {
    const std::int64_t side = axis.side(points[i]);
    under |= static_cast<std::uint64_t>(side - sides.low) >> 63 << i;
    over |= static_cast<std::uint64_t>(sides.high - side) >> 63 << i;
  }
  return {under, over};
}

PLANEFLOW_VECTORIZED Sweep sweep_of_points(std::span<const GridPoint> points) {
  std::uint64_t twice_area = 0, length = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const GridPoint step = points[i] - points[i - 1];
    twice_area += cross(points[i - 1], points[i]);
    length += static_cast<std::uint32_t>(std::abs(step.x)) + static_cast<std::uint32_t>(std::abs(step.y));
  }
  return {twice_area, length};
}

PLANEFLOW_VECTORIZED bool steps_agree(std::span<const GridPoint> points) {
  GridPoint falls, rises;  // in their sign bits
  for (std::size_t i = 1; i < points.size(); ++i) {
    const GridPoint step = points[i] - points[i - 1];
    falls = {falls.x | step.x, falls.y | step.y};
    rises = {rises.x | -step.x, rises.y | -step.y};
  }
  return ((falls.x & rises.x) | (falls.y & rises.y)) >= 0;
}

PLANEFLOW_VECTORIZED double length_of_points(std::span<const GridPoint> points) {
  // Added to this, a length has its 2^-20ths of a unit as its low bits. Those can be summed in any order.
  constexpr double raised = 0x1p32;
  std::uint64_t sum = 0;
  for (std::size_t i = 1; i < points.size(); ++i)
    sum += std::bit_cast<std::uint64_t>(norm(real(points[i] - points[i - 1])) + raised) -
           std::bit_cast<std::uint64_t>(raised);
  return static_cast<double>(sum) * 0x1p-20;
}

}  // namespace

bool is_monotone(std::span<const GridPoint> points) { return steps_agree(points); }

double length_along_many(std::span<const GridPoint> points) { return length_of_points(points); }

GridBox GridBox::around_many(std::span<const GridPoint> points) { return box_of_points(points); }

Extremes sides_of(const Chord& axis, std::span<const GridPoint> points) { return extreme_sides(axis, points); }

std::array<std::uint64_t, 2> beyond(const Chord& axis, Extremes sides, std::span<const GridPoint> points) {
  return bits_beyond(axis, sides, points);
}

Sweep Sweep::along_many(std::span<const GridPoint> points) { return sweep_of_points(points); }

}  // namespace planeflow::geometry::map
