// DXF's splines as paths.
#pragma once

#include <stdexcept>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::io::dxf {

/// Its message says what is wrong with the spline.
struct BrokenSpline : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A non-uniform rational B-spline.
struct Nurbs {
  int degree = 3;
  std::vector<geometry::Point> points;
  std::vector<double> knots;    ///< None for even ones, clamped at the ends.
  std::vector<double> weights;  ///< None for equal ones.
};

/// Béziers and arcs of ellipses come out exactly; other rational spans as cubics, within 1e-7 of their size.
/// Throws a BrokenSpline.
geometry::Path to_path(Nurbs spline);

/// The cubic spline through the points, with chord lengths for knots, as CAD programs lay it. An end that has no
/// direction has no curvature.
geometry::Path spline_through(std::vector<geometry::Point> points, bool closed, geometry::Point start_direction,
                              geometry::Point end_direction);

}  // namespace planeflow::io::dxf
