// Offsets as fitted curves.
#pragma once

#include <optional>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

enum class Join : std::uint8_t { round, miter, bevel };

/// How an offset goes around an outer corner.
struct Corners {
  Join join = Join::round;
  /// A miter whose tip is further from the corner than this many distances is bevelled.
  double miter_limit = 4;
};

// Each result has one shape for each distance that leaves anything: closed paths, outlines with positive area and holes
// with negative. Offsets of segments and circular arcs are segments and circular arcs.

/// The points at each distance, none negative, from the curves. At 0 they are the curves themselves.
Curves offset_curves(const Curves& curves, std::span<const double> distances, double tolerance);

/// The union of the shapes, grown by each positive distance and shrunk by each negative one.
Curves offset_region(const Curves& region, std::span<const double> distances, Corners corners, double tolerance);

enum class Cap : std::uint8_t { butt, round, square };

struct Pen {
  double width = 0;
  Cap cap = Cap::butt;
  Corners corners;
};

/// What a pen covers, as SVG strokes: one shape, or none. The tolerance is narrowed to suit the width, and widened to
/// the finest that there is. Throws an Error if the pen is too thin for that.
Curves stroke_region(const Curves& curves, const Pen& pen, double tolerance);
/// The same, but nothing if the pen is so thin that rounding could not tell its two sides apart.
std::optional<Curves> stroke_region_unless_too_thin(const Curves& curves, const Pen& pen, double tolerance);

/// The least tolerance that these accept for an input with these bounds.
double finest_offset_tolerance(const Box& bounds, std::span<const double> distances, Corners corners = {});

}  // namespace planeflow::geometry::distances
