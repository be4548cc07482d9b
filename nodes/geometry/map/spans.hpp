// Passes over many grid points in a row, in vector instructions. They are most of the work on long curves.
#pragma once

#include <array>
#include <span>

#include "nodes/geometry/map/grid.hpp"

namespace planeflow::geometry::map {

/// The least and the greatest coordinates. There must be a point.
struct GridBox {
  GridPoint low, high;

  static GridBox around(std::span<const GridPoint> points) {
    if (points.size() > 2) return around_many(points);
    return {least(points.front(), points.back()), greatest(points.front(), points.back())};
  }

  Box on(const Grid& grid) const { return {grid.point(low), grid.point(high)}; }

 private:
  static GridBox around_many(std::span<const GridPoint> points);
};

struct Extremes {
  std::int64_t low, high;
};

/// Of axis.side() at the points, and 0.
Extremes sides_of(const Chord& axis, std::span<const GridPoint> points);

/// Of up to 64 points: a bit for each whose axis.side() is under the extremes, and one for each that is over them.
std::array<std::uint64_t, 2> beyond(const Chord& axis, Extremes sides, std::span<const GridPoint> points);

/// In x and in y.
bool is_monotone(std::span<const GridPoint> points);

double length_along_many(std::span<const GridPoint> points);

/// Of the chords between two or more points.
inline double length_along(std::span<const GridPoint> points) {
  return points.size() > 2 ? length_along_many(points) : norm(real(points[1] - points[0]));
}

/// What a run of chords adds to a contour on the grid.
struct Sweep {
  std::uint64_t twice_area = 0;  ///< Partial sums may wrap around; a whole contour's fits, and is exact.
  std::uint64_t taxicab = 0;     ///< At least the length, at most √2 times it.

  static Sweep along(std::span<const GridPoint> points) {
    if (points.size() > 2) return along_many(points);
    return {static_cast<std::uint64_t>(cross(points[0], points[1])),
            static_cast<std::uint64_t>(map::taxicab(points[1] - points[0]))};
  }

  void add(const Sweep& edge, bool is_forward) {
    twice_area += is_forward ? edge.twice_area : 0 - edge.twice_area;
    taxicab += edge.taxicab;
  }

  double area(const Grid& grid) const {
    return static_cast<double>(static_cast<std::int64_t>(twice_area)) / 2 * grid.unit * grid.unit;
  }

 private:
  static Sweep along_many(std::span<const GridPoint> points);
};

}  // namespace planeflow::geometry::map
