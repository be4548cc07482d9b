// What a map's edges are made of, for measuring and searching in floating point.
#pragma once

#include <array>
#include <vector>

#include "nodes/geometry/curve/piece.hpp"

namespace planeflow::geometry::map {

/// The signed area between a circular arc and its chord. Up to a quarter turn it is right to rounding.
inline double bulge_of_arc(double radius, double sweep) {
  // The series of sweep - sin(sweep), which itself would cancel.
  static constexpr auto inverse_factorials = [] {
    std::array<double, 22> table{1};
    for (std::size_t n = 1; n < table.size(); ++n) table[n] = table[n - 1] / static_cast<double>(n);
    return table;
  }();
  const double square = sweep * sweep;
  double excess = 0;
#pragma GCC unroll 5
  for (int n = 19; n > 0; n -= 4)
    excess = excess * (square * square) + (inverse_factorials[n] - square * inverse_factorials[n + 2]);
  return radius * radius * (excess * (sweep * square)) / 2;
}

/// A chord, or a circular arc within one quadrant: monotone in x and y either way.
struct Stretch {
  Point a, b;
  Point center;
  double radius = 0;  ///< Signed as the arc turns; 0 for a chord.

  /// Of a line or a circular arc, the way that it runs.
  static Stretch along(const Piece& piece, Point from, Point to) {
    const auto* arc = std::get_if<Arc>(&piece);
    if (arc == nullptr) return {from, to};
    return {from, to, arc->center, std::copysign(norm(arc->u), cross(arc->u, arc->v) * arc->sweep)};
  }

  bool straight() const { return radius == 0; }
  Stretch reversed() const { return {b, a, center, -radius}; }
  Box bounds() const { return Box::around(a, b); }
  /// The signed angle that it turns through.
  double sweep() const;
  double length() const { return straight() ? geometry::distance(a, b) : radius * sweep(); }
  /// The signed area between it and its chord.
  double bulge() const;
  /// That area times its centroid's offset from `origin`.
  Point bulge_moment(Point origin) const;
  Point nearest(Point p) const;
  double distance(Point p) const { return geometry::distance(nearest(p), p); }

  /// Whether it crosses the level just above y. Of two stretches that pass through a point, only one does.
  bool spans(double y) const { return (a.y <= y) != (b.y <= y); }
  /// Needs spans(y).
  double x_at(double y) const;
  /// Appends the parameters in [0, 1] at which segment pq meets it. A chord parallel to pq gives none.
  void crossings(Point p, Point q, std::vector<double>& parameters) const;
};

}  // namespace planeflow::geometry::map
