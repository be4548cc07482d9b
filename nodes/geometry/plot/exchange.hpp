// Shortening a tour by exchanging two or three of its steps for others.
#pragma once

#include "nodes/geometry/plot/neighbors.hpp"
#include "nodes/geometry/plot/tour.hpp"

namespace planeflow::geometry::plot {

/// Of the steps between the strokes.
double travel(const Tour& tour, const Stops& stops);

/// Until no exchange among neighbours is worth its work; then the tour is shaken so many times, to get further.
/// The tour must keep to the stops' rules, and goes on doing so.
void exchange_steps(Tour& tour, const Stops& stops, std::span<const Neighbors> neighbors, std::size_t shakes);

}  // namespace planeflow::geometry::plot
