// Arcs of circles and ellipses.
#pragma once

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry {

/// The points center + u cos(a) + v sin(a), for a from `angle` to `angle + sweep` (radians, at most one turn).
struct Arc {
  Point center;
  Point u, v;
  double angle = 0;
  double sweep = 0;
  /// The ends, to the last bit, so that an arc joins its neighbours exactly whatever sin and cos round to.
  Point from, to;

  /// With the ends computed.
  static Arc elliptic(Point center, Point u, Point v, double angle, double sweep);
  static Arc circular(Point center, double radius, double angle = 0, double sweep = 2 * pi);

  /// Whether it is part of a circle, up to the rounding that transforms leave.
  bool is_circular() const;
  /// Of a circular arc.
  double radius() const;
  /// The semi-major axis.
  double greatest_radius() const;

  Point start() const { return from; }
  Point end() const { return to; }
  Point at(double t) const;
  Point velocity(double t) const;
  Arc part(double t0, double t1) const;
  Arc transformed(const Affine& matrix) const;
  Box bounds() const;

  friend bool operator==(const Arc&, const Arc&) = default;
};

}  // namespace planeflow::geometry
