#include "nodes/geometry/map/insert/winding.hpp"

#include "nodes/geometry/core/bucket_sort.hpp"
#include "nodes/geometry/core/invariant.hpp"

namespace planeflow::geometry::map {
namespace {

/// Calls cross(shape, step) for each outline that a point crosses as it steps from face to face.
template <class Cross>
class Walker {
 public:
  Walker(const Subdivision& map, const Sharing& sharing, Cross cross_shape)
      : tracks_(map.sheets.front()->tracks),
        sources_(map.sources.front()->pieces()),
        cross_(std::move(cross_shape)),
        copies_(sources_.size(), sharing.copies),
        passengers_(sharing.passengers.size()),
        has_passengers_(tracks_.size()) {
    bucket_sort<Passenger>(
        sharing.passengers, passengers_, [](const Passenger& p) { return p.along.index; },
        [](const Passenger& a, const Passenger& b) { return a.along < b.along; });
    for (const Passenger& passenger : passengers_) has_passengers_[edge_of(passenger.along).index] = true;
  }

  /// A step into the face on the left of a half-edge.
  struct Step {
    HalfEdgeId half;
    SourceId source;

    Step back() const { return {twin(half), source}; }
  };

  Step step_into(HalfEdgeId half) const { return {half, tracks_[edge_of(half).index].source}; }

  void take(Step step) {
    const auto [half, source] = step;
    const EdgeId edge = edge_of(half);
    cross(source, is_forward(half) ? 1 : -1);
    if (!has_passengers_[edge.index]) return;
    const auto is_earlier = [&](const Passenger& passenger) { return edge_of(passenger.along) < edge; };
    auto passenger = std::partition_point(passengers_.begin(), passengers_.end(), is_earlier);
    for (; passenger != passengers_.end() && edge_of(passenger->along) == edge; ++passenger)
      cross(passenger->source, passenger->along == half ? 1 : -1);
  }

 private:
  void cross(SourceId source, int step) {
    copies_.for_each(source, step, [&](SourceId each, int own_step) { cross_(sources_[each.index].shape, own_step); });
  }

  std::span<const Track> tracks_;
  std::span<const Source> sources_;
  Cross cross_;
  CopiesBySource copies_;
  std::vector<Passenger> passengers_;
  std::vector<bool> has_passengers_;
};

/// Sums the weights of the edges that it crosses.
struct BorderWalker {
  struct Step {
    HalfEdgeId half;
    Step back() const { return {twin(half)}; }
  };

  std::span<const int> weights;
  int winding = 0;

  static Step step_into(HalfEdgeId half) { return {half}; }
  void take(Step step) { winding += (is_forward(step.half) ? 1 : -1) * weights[edge_of(step.half).index]; }
};

/// Leads the walker to each bounded face, calling arrive(face) there, and back to where it was.
template <class AnyWalker>
void walk_faces(const Topology& topology, AnyWalker& walker, const auto& arrive) {
  struct Pending {
    typename AnyWalker::Step step;
    bool is_return;
  };
  std::vector<Pending> stack;
  std::vector<bool> seen(topology.contours.size());
  // What is inside a hole is reached through that hole alone, so a face is always entered by its outer contour.
  const auto look_across = [&](HalfEdgeId half) {
    auto is_seen = seen[topology.contour(twin(half)).index];
    if (!is_seen) stack.push_back({walker.step_into(twin(half)), false});
    is_seen = true;
  };
  const auto look_into_holes = [&](ContourId outer) {
    for (ContourId hole = topology.contours[outer].after; hole != outer; hole = topology.contours[hole].after) {
      seen[hole.index] = true;
      topology.walk(topology.contours[hole].start, look_across);
    }
  };
  look_into_holes(topology.faces[unbounded_face].outer);
  while (!stack.empty()) {
    const auto [step, is_return] = stack.back();
    walker.take(step);
    if (is_return) {
      stack.pop_back();
      continue;
    }
    stack.back() = {step.back(), true};
    topology.walk(step.half, look_across);
    look_into_holes(topology.contour(step.half));
    arrive(topology.face(step.half));
  }
}

}  // namespace

void walk_covers(const Subdivision& map, const Sharing& sharing, std::uint32_t first_shape,
                 const std::function<void(FaceId, Cover)>& visit) {
  Windings windings(*map.sources.front()->curves());
  Walker walker(map, sharing, [&](std::uint32_t shape, int step) {
    if (shape >= first_shape) windings.cross(shape, step);
  });
  walk_faces(map.topology, walker, [&](FaceId face) { visit(face, windings.cover()); });

  invariant("windings do not depend on the way that leads to a face", [&] {
    IdVector<FaceId, Cover> covers{std::vector<Cover>(map.topology.faces.size())};
    walk_faces(map.topology, walker, [&](FaceId face) { covers[face] = windings.cover(); });
    bool agree = true;
    walk_faces(map.topology, walker, [&](FaceId face) {
      map.topology.for_each_side(face, [&](HalfEdgeId half) {
        walker.take(walker.step_into(twin(half)));
        agree = agree && windings.cover() == covers[map.topology.face(twin(half))];
        walker.take(walker.step_into(half));
      });
    });
    return agree;
  });
}

void walk_outlines(const Subdivision& map, const Sharing& sharing, const std::function<void(std::uint32_t, int)>& cross,
                   const std::function<void(FaceId)>& arrive) {
  Walker walker(map, sharing, std::cref(cross));
  walk_faces(map.topology, walker, arrive);
}

void walk_border(const Topology& topology, std::span<const int> weights, const std::function<void(FaceId)>& visit) {
  invariant("a border closes", [&] {
    bool closes = true;
    for (HalfEdgeId start(0); start.index < topology.half_edges.size(); ++start.index) {
      BorderWalker round{weights};
      topology.for_each_around(start, [&](HalfEdgeId half) { round.take({half}); });
      closes = closes && round.winding == 0;
    }
    return closes;
  });
  BorderWalker walker{weights};
  walk_faces(topology, walker, [&](FaceId face) {
    if (walker.winding > 0) visit(face);
  });
}

}  // namespace planeflow::geometry::map
