// Spans: the nearly straight polynomial stretches that every kind of piece is cut into before it is intersected.
#pragma once

#include "nodes/geometry/core/rings.hpp"
#include "nodes/geometry/curve/curves.hpp"
#include "nodes/geometry/intersect/precision.hpp"

namespace planeflow::geometry::intersect {

/// A Bézier curve with a strip around its chord that holds it, and a cone that holds its tangents.
struct Span {
  Bezier curve;
  Point axis;                 ///< The chord's unit direction.
  double length = 0;          ///< The chord's.
  double low = 0, high = 0;   ///< The strip, as distances to the left of the chord.
  double least_slope = 0;     ///< The cone, as slopes over the chord;
  double greatest_slope = 0;  ///< infinite if the curve may run backwards.

  Span(Bezier bezier, double grain);

  /// A point's coordinates along the chord and to the left of it.
  Point local(Point p) const { return {dot(axis, p - curve.start()), cross(axis, p - curve.start())}; }
  /// Holds the curve, in these coordinates.
  Box rectangle() const { return {{0, low}, {length, high}}; }
  std::array<Point, 2> cone() const {
    return {axis + least_slope * perpendicular(axis), axis + greatest_slope * perpendicular(axis)};
  }
  /// The parameter at which the curve has come this far along its chord.
  double parameter_at(double along) const;
  /// The parameter of the nearest point, for a `p` close to the curve.
  double foot(Point p) const;
  /// The tangent's direction, also where the curve stops.
  Point heading(double t) const;
};

/// A span, and the range of a piece's parameter that it stands for, linearly.
struct Link {
  Span span;
  std::uint32_t path = 0, piece = 0;
  double from = 0, to = 1;

  /// The path's t at the span's parameter.
  double path_t(double t) const { return piece + (t == 1 ? to : from + t * (to - from)); }
};

/// A path's links. A position along it is a link's index plus the span's parameter.
struct Chain {
  std::uint32_t begin = 0, end = 0;
  bool closed = false;
  const Line* line = nullptr;  ///< If the path is a line or a ray. Its chain is the part near the drawing.
};

struct Chains {
  std::vector<Link> links;
  std::vector<Chain> of_path;
  std::vector<std::optional<Rings::Circle>> circles;  ///< That each link lies on; empty if none does.

  /// Leaves out whatever is smaller than `precision.reach()`.
  Chains(std::span<const Path* const> paths, const Box& drawing, const Precision& precision);

  const Line* line_of(std::size_t link) const { return of_path[links[link].path].line; }
};

}  // namespace planeflow::geometry::intersect
