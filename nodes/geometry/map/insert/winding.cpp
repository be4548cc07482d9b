#include "nodes/geometry/map/insert/winding.hpp"

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/invariant.hpp"

namespace planeflow::geometry::map {
namespace {

/// The windings of the shapes around a point that steps from face to face.
class Walker {
 public:
  Walker(const Subdivision& map, const Sharing& sharing, std::uint32_t first_shape)
      : tracks_(map.sheets.front()->tracks),
        sources_(map.sources.front()->pieces()),
        first_shape_(first_shape),
        windings_(*map.sources.front()->curves()),
        copies_(sources_.size(),
                [&](const auto& add) {
                  for (const Copy& copy : sharing.copies) add(copy.kept, copy);
                }),
        passengers_(sharing.passengers),
        has_passengers_(tracks_.size()) {
    std::sort(passengers_.begin(), passengers_.end(),
              [](const Passenger& a, const Passenger& b) { return a.along < b.along; });
    for (const Passenger& passenger : passengers_) has_passengers_[edge_of(passenger.along).index] = true;
  }

  Cover cover() const { return windings_.cover(); }

  /// Into the face on the left of a half-edge.
  void step_into(HalfEdgeId half) {
    const EdgeId edge = edge_of(half);
    cross(tracks_[edge.index].source, is_forward(half) ? 1 : -1);
    if (!has_passengers_[edge.index]) return;
    const auto is_earlier = [&](const Passenger& passenger) { return edge_of(passenger.along) < edge; };
    auto passenger = std::partition_point(passengers_.begin(), passengers_.end(), is_earlier);
    for (; passenger != passengers_.end() && edge_of(passenger->along) == edge; ++passenger)
      cross(passenger->source, passenger->along == half ? 1 : -1);
  }

 private:
  void cross(SourceId source, int step) {
    const auto count = [&](SourceId piece, int own_step) {
      if (const std::uint32_t shape = sources_[piece.index].shape; shape >= first_shape_)
        windings_.cross(shape, own_step);
    };
    count(source, step);
    for (const Copy& copy : copies_[source]) count(copy.source, copy.reversed ? -step : step);
  }

  std::span<const Track> tracks_;
  std::span<const Source> sources_;
  std::uint32_t first_shape_;
  Windings windings_;
  Groups<SourceId, Copy> copies_;
  std::vector<Passenger> passengers_;
  std::vector<bool> has_passengers_;
};

/// Depth first: calls step_into(half) on crossing any edge, there or back, and arrive(face) after each first step.
void walk_faces(const Topology& topology, const auto& step_into, const auto& arrive) {
  // A face is first come to through one of its half-edges; the walk goes round that contour, then round the others.
  struct Stay {
    HalfEdgeId entry;  // none for the unbounded face
    HalfEdgeId at;
  };
  const auto side_after = [&](HalfEdgeId half, HalfEdgeId entry) -> HalfEdgeId {
    const ContourId home = entry ? topology.contour(entry) : topology.faces[unbounded_face].outer;
    const ContourId contour = topology.contour(half);
    const HalfEdgeId next = topology.next(half);
    if (next != (contour == home ? entry : topology.contours[contour].start)) return next;
    const ContourId after = topology.contours[contour].after;
    return after == home ? HalfEdgeId() : topology.contours[after].start;
  };
  std::vector<bool> seen(topology.contours.size());
  const auto see = [&](ContourId first) {
    for (ContourId contour = first; !seen[contour.index]; contour = topology.contours[contour].after)
      seen[contour.index] = true;
  };

  const ContourId at_infinity = topology.faces[unbounded_face].outer;
  see(at_infinity);
  std::vector<Stay> stack{{{}, topology.contours[topology.contours[at_infinity].after].start}};
  while (!stack.empty()) {
    const auto [entry, at] = stack.back();
    if (!at) {
      if (entry) step_into(twin(entry));
      stack.pop_back();
      continue;
    }
    stack.back().at = side_after(at, entry);
    if (seen[topology.contour(twin(at)).index]) continue;
    see(topology.contour(twin(at)));
    step_into(twin(at));
    arrive(topology.face(twin(at)));
    stack.push_back({twin(at), side_after(twin(at), twin(at))});
  }
}

}  // namespace

void walk_covers(const Subdivision& map, const Sharing& sharing, std::uint32_t first_shape,
                 const std::function<void(FaceId, Cover)>& visit) {
  Walker walker(map, sharing, first_shape);
  const auto step_into = [&](HalfEdgeId half) { walker.step_into(half); };
  walk_faces(map.topology, step_into, [&](FaceId face) { visit(face, walker.cover()); });

  invariant("windings do not depend on the way that leads to a face", [&] {
    IdVector<FaceId, Cover> covers{std::vector<Cover>(map.topology.faces.size())};
    walk_faces(map.topology, step_into, [&](FaceId face) { covers[face] = walker.cover(); });
    bool agree = true;
    walk_faces(map.topology, step_into, [&](FaceId face) {
      map.topology.for_each_side(face, [&](HalfEdgeId half) {
        walker.step_into(twin(half));
        agree = agree && walker.cover() == covers[map.topology.face(twin(half))];
        walker.step_into(half);
      });
    });
    return agree;
  });
}

}  // namespace planeflow::geometry::map
