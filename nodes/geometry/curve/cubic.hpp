// A cubic Bézier as four plain points, for inner loops.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "nodes/geometry/curve/piece.hpp"

namespace planeflow::geometry {

/// A point of a curve, and its unit tangent there.
struct Heading {
  Point at;
  Point tangent;
};

/// A point of a curve, and its distance from the point that was asked about.
struct Foot {
  Point at;
  double distance = infinity;
};

struct Cubic {
  Point p0, p1, p2, p3;

  static Cubic segment(Point a, Point b) { return {a, a + (b - a) / 3, b - (b - a) / 3, b}; }
  /// Of degree 3 at most.
  static Cubic of(const Bezier& curve);
  /// With the handles that suit a circular arc.
  static Cubic between(const Heading& a, const Heading& b);

  Bezier bezier() const { return {p0, p1, p2, p3}; }

  Point at(double t) const {
    const double s = 1 - t;
    return (s * s) * (s * p0 + (3 * t) * p1) + (t * t) * ((3 * s) * p2 + t * p3);
  }
  Point velocity(double t) const { return 3 * lerp(lerp(p1 - p0, p2 - p1, t), lerp(p2 - p1, p3 - p2, t), t); }
  Point acceleration(double t) const { return 6 * lerp((p2 - p1) - (p1 - p0), (p3 - p2) - (p2 - p1), t); }
  /// Unit tangents, also where a handle lies on its end.
  Point start_tangent() const { return normalized((p1 != p0 ? p1 : p2 != p0 ? p2 : p3) - p0); }
  Point end_tangent() const { return normalized(p3 - (p2 != p3 ? p2 : p1 != p3 ? p1 : p0)); }

  std::pair<Cubic, Cubic> halves() const {
    const Point a = 0.5 * (p0 + p1), b = 0.5 * (p1 + p2), c = 0.5 * (p2 + p3);
    const Point ab = 0.5 * (a + b), bc = 0.5 * (b + c), middle = 0.5 * (ab + bc);
    return {{p0, a, ab, middle}, {middle, bc, c, p3}};
  }
  Cubic reversed() const { return {p3, p2, p1, p0}; }

  Box hull_bounds() const {
    Box box = Box::around(p0, p3);
    box.add(Box::around(p1, p2));
    return box;
  }
  /// At least its length.
  double hull_length() const { return distance(p0, p1) + distance(p1, p2) + distance(p2, p3); }
  /// The radius of a strip around the chord that holds it.
  double chord_error() const {
    return 0.75 * std::max(distance_to_segment(p1, p0, p3), distance_to_segment(p2, p0, p3));
  }

  /// Replaces `best` by the point nearest to `p`, if that is nearer. A global search, right to rounding.
  void lower_to_nearest(Point p, Foot& best) const;
};

/// Appends a chain of cubics within `tolerance` of a bounded piece.
void append_cubics(const Piece& piece, double tolerance, std::vector<Cubic>& out);

}  // namespace planeflow::geometry
