// The middle of a drawing. Its region is the union of the shapes, each under its own rule.
#pragma once

#include <optional>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::regions {

/// The centre of area of closed paths that do not cross, as unite() gives. Nothing if they have no area.
std::optional<Point> center_of_area(std::span<const Path> outline);

/// The centre of the curves as a wire; of the places, if all are dots. Nothing if there are no pieces.
std::optional<Point> center_of_length(const Curves& curves);

/// A point within such an outline where a label has room: the centre of area if that has nearly the most room, else the
/// centre of nearly the largest disc, as in Agafonkin's "polylabel". The work is bounded, so a region that is
/// thousands of times as long as it is wide may get a point with less room.
std::optional<Point> roomiest_point(const Shape& outline);

}  // namespace planeflow::geometry::regions
