// Which shapes cover each face of a new map, by one walk over the faces.
#pragma once

#include "nodes/geometry/curve/cover.hpp"
#include "nodes/geometry/map/insert/noding/copies.hpp"
#include "nodes/geometry/map/insert/noding/links.hpp"
#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// The sources that run along edges without owning them.
struct Sharing {
  std::vector<Copy> copies;
  std::vector<Passenger> passengers;
  /// By edge, if the outlines were cut to a border: the sum of the weights that run along it.
  std::optional<std::vector<int>> weights;
};

/// Calls visit(face, cover) for each bounded face of a map of one sheet from which nothing has been erased. Only the
/// shapes from `first_shape` on count, and their paths must be closed. A winding number changes by a known step across
/// each edge, so this is exact for the chords, and takes no geometry.
void walk_covers(const Subdivision& map, const Sharing& sharing, std::uint32_t first_shape,
                 const std::function<void(FaceId, Cover)>& visit);

/// The same walk, for a caller that does its own counting. It calls cross(shape, step) as Windings::cross() takes it.
void walk_outlines(const Subdivision& map, const Sharing& sharing, const std::function<void(std::uint32_t, int)>& cross,
                   const std::function<void(FaceId)>& arrive);

/// The same walk over a border, which calls visit(face) for the faces that it winds around.
void walk_border(const Topology& topology, std::span<const int> weights, const std::function<void(FaceId)>& visit);

}  // namespace planeflow::geometry::map
