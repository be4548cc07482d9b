// Paths, shapes and drawings.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "nodes/geometry/curve/piece.hpp"

namespace planeflow {
/// How a shape is painted. Geometry only hands it on from a source to what is made of it.
struct Style;
}  // namespace planeflow

namespace planeflow::geometry {

/// A subpath: each piece starts where the last one ends. If it is closed, its last piece ends at its start: the
/// closing segment is a piece like any other.
struct Path {
  std::vector<Piece> pieces;
  bool closed = false;

  /// Closes it, with a segment if its ends are apart.
  void close();
};

enum class FillRule : std::uint8_t { nonzero, evenodd };

/// Paths that are filled together and painted alike.
struct Shape {
  std::vector<Path> paths;
  FillRule rule = FillRule::nonzero;
  std::shared_ptr<const Style> style;  ///< Null if unstyled.
};

/// A drawing, bottom shape first.
using Curves = std::vector<Shape>;

Path polyline(std::span<const Point> points, bool closed = false);
Path rectangle(const Box& box);
Path circle(Point center, double radius);
/// One unstyled shape.
Curves as_curves(Path path);

Box bounds(const Path& path);
Box bounds_of_all(std::span<const Path> paths);
Box bounds(const Shape& shape);
Box bounds(const Curves& curves);
Path reversed(const Path& path);
Path transformed(const Path& path, const Affine& matrix);
/// Styles are handed on as they are.
Curves transformed(const Curves& curves, const Affine& matrix);

/// The tolerance where none is given: 1e-5 of the longer side of the bounds, and always positive.
double default_tolerance(const Box& bounds);

}  // namespace planeflow::geometry
