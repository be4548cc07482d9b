// The inclusion tree of a map, face by face.
#pragma once

#include "nodes/geometry/map/topology.hpp"

namespace planeflow::geometry::map {

struct Nesting {
  FaceId parent;            ///< The face in one of whose holes it lies. The unbounded face is its own.
  std::uint32_t depth = 0;  ///< How many bounded faces lie around it.
};

/// By face index.
std::vector<Nesting> nesting_of(const Topology& topology);

}  // namespace planeflow::geometry::map
