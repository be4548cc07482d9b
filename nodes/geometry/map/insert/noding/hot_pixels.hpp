// Snap rounding at the scale of one grid unit, which makes the polylines a planar graph on the grid.
#pragma once

#include "nodes/geometry/map/insert/noding/contacts.hpp"
#include "nodes/geometry/map/insert/noding/twins.hpp"

namespace planeflow::geometry::map {

/// A pixel is hot if it holds a point of a polyline or a crossing. Routes each chord through the centres of the hot
/// pixels that it passes, and marks as stops the points that polylines share. After this, two chords are the same or
/// meet at most at an end (Guibas and Marimont, "Rounding arrangements dynamically"). Returns the crossings that
/// have a pixel to themselves, as most do.
Buffer<Crossroads> route_through_hot_pixels(Polylines& polylines, Contacts contacts, std::span<const Twin> twins);

}  // namespace planeflow::geometry::map
