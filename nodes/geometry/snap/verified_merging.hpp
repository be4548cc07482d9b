// Merging from the top down: round each urcurve in one piece between hot pixels, and divide only what fails a test.
//
// A stretch that meets no hot pixel but those of its ends moves by half a pixel at most, so it sweeps over no vertex.
// If the rounded stretches also form a plane graph, that graph is the drawing's own, less what has collapsed. Each
// fault makes one more pixel hot; at worst all are, and unit steps between their centres cannot cross.
#pragma once

#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

/// The edges in order, given the pixels that must become vertices.
std::vector<Edge> round_between(std::span<const Urcurve> urcurves, std::vector<Pixel> hot);

}  // namespace planeflow::geometry::snap
