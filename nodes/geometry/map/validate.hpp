// Checking a map against itself, by other means than those that built it.
#pragma once

#include <string>

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

enum class Effort : std::uint8_t {
  indexed,      ///< For large maps: pairs of edges are found through the spatial index.
  brute_force,  ///< Every pair of chords, and every hole against every face.
};

/// The first fault found, or nothing. Checks the half-edge links, the contours and their areas, Euler's formula, the
/// order around each node, the inclusion tree, and that no edges cross. On a grid all of it is exact; in an exact map
/// the geometry is checked in floating point, wherever that can tell.
std::optional<std::string> find_fault(const Subdivision& map, Effort effort);

}  // namespace planeflow::geometry::map
