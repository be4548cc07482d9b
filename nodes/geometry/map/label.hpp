// What the faces of a map are marked with.
#pragma once

#include <cstdint>
#include <vector>

#include "nodes/geometry/map/topology.hpp"

namespace planeflow::geometry::map {

/// A colour, as a number that only the map's owner can read.
enum class Label : std::uint32_t { none = 0 };

/// A label for each face; none until it is set. Apart from the topology, so that many colourings can share one.
struct Labels {
  std::vector<Label> by_face;

  Label operator[](FaceId face) const { return face.index < by_face.size() ? by_face[face.index] : Label::none; }
  /// True only if no face has a label.
  bool blank() const { return by_face.empty(); }

  void set(FaceId face, Label label) {
    if (label == (*this)[face]) return;
    if (face.index >= by_face.size()) by_face.resize(face.index + 1);
    by_face[face.index] = label;
  }
};

}  // namespace planeflow::geometry::map
