// Snap rounding at the scale of one grid unit, which makes the strands a planar graph on the grid.
#pragma once

#include "nodes/geometry/map/noding/contacts.hpp"

namespace planeflow::geometry {

/// A pixel is hot if it holds a point of a strand or a crossing. Routes each chord through the centres of the hot
/// pixels that it passes, and marks as stops the points that strands share. After this, two chords are the same or
/// meet at most at an end (Guibas and Marimont, "Rounding arrangements dynamically").
Strands route_through_hot_pixels(const Strands& strands, const Contacts& contacts);

}  // namespace planeflow::geometry
