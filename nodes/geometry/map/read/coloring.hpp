// Colouring faces so that neighbours differ.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

struct Coloring {
  std::vector<std::uint32_t> colors;  ///< For each face asked for, a number below the count.
  std::size_t clashes = 0;            ///< Pairs of neighbours that are alike: none with five colours or more.
};

/// Spreads `count` colours evenly over the faces. Two colours are enough wherever two can be. The result depends on
/// the order of `faces`, not on their ids.
Coloring color_apart(const Subdivision& map, std::span<const FaceId> faces, std::uint32_t count);

/// A number below `count` that looks random, and is the same for the same `seed` in every release.
std::uint32_t scattered(std::uint64_t seed, std::uint32_t count);

}  // namespace planeflow::geometry::map
