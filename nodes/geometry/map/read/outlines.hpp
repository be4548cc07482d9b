// The outlines of faces, as closed paths without dangling edges. Outer ones wind positively and holes negatively.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

std::vector<Path> trace_face(const Subdivision& map, FaceId face);
/// The same for each of many.
std::vector<std::vector<Path>> trace_faces(const Subdivision& map, std::span<const FaceId> faces);

/// The outline of several faces together.
std::vector<Path> trace_union(const Subdivision& map, std::span<const FaceId> faces);

/// The same as one unstyled shape, or as none if it is empty.
Curves outline_of(const Subdivision& map, std::span<const FaceId> faces);

/// The outer outline of each connected group of edges that bounds any of these faces from outside, in their order.
std::vector<std::vector<Path>> trace_components(const Subdivision& map, std::span<const FaceId> faces);

/// Neighbouring faces of one label, as one.
struct Patch {
  Label label = Label::none;
  std::vector<Path> outline;
};

/// All that has a label. Neighbouring patches have the very same pieces along their border.
std::vector<Patch> trace_patches(const Subdivision& map, const Labels& labels);

}  // namespace planeflow::geometry::map
