// The search for strokes that may meet.
#pragma once

#include "nodes/geometry/arrange/strokes.hpp"
#include "nodes/geometry/core/fans.hpp"

namespace planeflow::geometry::arrange {

using Pair = Fans::Pair;

/// The pairs that may come within `margin`, once each. Of a fan's, only its close_pairs(); and a copy is paired only
/// with its original.
std::vector<Pair> nearby_pairs(std::span<const Stroke> strokes, const Fans& fans, double margin);

}  // namespace planeflow::geometry::arrange
