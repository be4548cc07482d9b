// Few Béziers through many samples.
#pragma once

#include "nodes/geometry/curve/cubic.hpp"

namespace planeflow::geometry {

/// Appends segments and cubics that run from the first sample to the last, within `tolerance` of the smooth curve that
/// Cubic::between() lays through all of them. Joints are at samples, and cubics keep their tangents.
void fit_curve(std::span<const Heading> samples, double tolerance, std::vector<Piece>& out);

}  // namespace planeflow::geometry
