// Drawing curves into a map on the grid. After Gangnet, Hervé, Pudet and Van Thong, "Incremental computation of planar
// maps"; docs/maps.md has the steps and the error budget.
#pragma once

#include "nodes/geometry/curve/cover.hpp"
#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// Whether insert() can take these curves: the map is empty, or it has a grid and they lie on it.
bool fits(const Subdivision& map, const Sources& sources);

/// A grid for a new map of these curves, which also covers `room`.
Grid grid_for(const Sources& sources, double tolerance, const Box& room = {});

/// Adds curves that fit, in time that depends on what they come near, not on the size of the map. An empty map takes
/// `grid` if one is given.
void insert(Subdivision& map, std::shared_ptr<const Sources> sources, std::optional<Grid> grid = {});

/// A new map of the curves, whose faces have the labels that `label` gives for the shapes that cover them; those under
/// none have none. Only the shapes from `first_shape` on count, and their paths must be closed.
Subdivision overlay(std::shared_ptr<const Sources> sources, double tolerance, std::uint32_t first_shape,
                    const std::function<Label(Cover)>& label);

/// The same for one region: the faces whose cover it `keeps`, which is asked from many threads, have the label
/// `inside`. It is good only for tracing that: edges that do not border it may be left out, and an edge may span
/// several pieces.
Subdivision overlay_region(std::shared_ptr<const Sources> sources, double tolerance,
                           const std::function<bool(Cover)>& keeps, Label inside);

/// As overlay(), for a caller that follows a point from face to face. It is told of each outline that the point
/// crosses, as Windings::cross() takes it, and is asked for the label of each face that it comes to. Only filled shapes
/// wind.
Subdivision overlay_fills(std::shared_ptr<const Sources> sources, double tolerance,
                          const std::function<void(std::uint32_t shape, int step)>& cross,
                          const std::function<Label()>& label);

}  // namespace planeflow::geometry::map
