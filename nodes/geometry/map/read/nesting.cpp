#include "nodes/geometry/map/read/nesting.hpp"

namespace planeflow::geometry::map {

std::vector<Nesting> nesting_of(const Topology& topology) {
  std::vector<Nesting> nesting(topology.faces.size());
  nesting[unbounded_face.index].parent = unbounded_face;
  std::vector<FaceId> pending{unbounded_face};
  const auto reach_across = [&](ContourId contour, Nesting place) {
    topology.walk(topology.contours[contour].start, [&](HalfEdgeId half) {
      const FaceId other = topology.face(twin(half));
      if (nesting[other.index].parent) return;
      nesting[other.index] = place;
      pending.push_back(other);
    });
  };
  // A face is reached after its parent, so whatever is new across its outer contour lies in the same hole.
  while (!pending.empty()) {
    const FaceId face = pending.back();
    pending.pop_back();
    const bool is_bounded = face != unbounded_face;
    if (is_bounded) reach_across(topology.faces[face].outer, nesting[face.index]);
    const Nesting within{face, is_bounded ? nesting[face.index].depth + 1 : 0};
    topology.for_each_hole(face, [&](ContourId hole) { reach_across(hole, within); });
  }
  return nesting;
}

}  // namespace planeflow::geometry::map
