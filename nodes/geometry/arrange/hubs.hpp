// Points that dozens of straight strokes pass through. Their pairs all meet there, so few need be crossed.
#pragma once

#include "nodes/geometry/arrange/strokes.hpp"

namespace planeflow::geometry::arrange {

/// Finds hubs, marks the strokes that pass through them exactly, and returns their places, to rounding. If many strokes
/// pass within `pull` of a hub but miss it, they are moved onto it first. A marked stroke ends at its hub or
/// `clearance` beyond.
IdVector<HubId, Point> make_hubs(std::span<Stroke> strokes, const Box& bounds, double pull, double rounding,
                                 double clearance);

}  // namespace planeflow::geometry::arrange
