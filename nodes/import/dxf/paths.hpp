// The plane curves that entities and the outlines of hatches are both made of.
#pragma once

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/import/dxf/document.hpp"

namespace planeflow::io::dxf {

/// A polyline's corner. Its bulge is the tangent of a quarter of the sweep of the arc that follows it.
struct Corner {
  geometry::Point at;
  double bulge = 0;
};

/// From the codes 10, 20 and 42.
std::vector<Corner> corners_in(const TagFile& file, std::span<const Tag> tags);

/// Corners that all coincide give a path of no length.
geometry::Path bulged_polyline(std::span<const Corner> corners, bool closed);

/// The way from one angle up to another, as a share of `turn`, times 2 pi. Angles that are equal only after whole turns
/// are a whole turn apart.
double sweep_between(double from, double to, double turn);

/// Closed if it is whole.
geometry::Path arc_path(const geometry::Arc& arc);

/// Appends an open path to another: by a segment, unless the gap between them is only rounding.
void continue_path(geometry::Path& path, geometry::Path more);
/// Closes a path in the same way.
void close_path(geometry::Path& path);
/// Whether its ends are only rounding apart, and it goes somewhere between them.
bool returns_to_start(const geometry::Path& path);

}  // namespace planeflow::io::dxf
