#include "nodes/geometry/map/insert/rewire.hpp"

#include <unordered_map>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/read/locate.hpp"

namespace planeflow::geometry::map {
namespace {

class Rewirer {
 public:
  explicit Rewirer(Subdivision& map)
      : map_(map),
        topology_(map.topology),
        first_edge_(topology_.edge_slots()),
        first_contour_(topology_.contours.size()),
        first_face_(topology_.faces.size()) {}

  std::vector<FaceId> apply(Rewiring change) {
    dissolve_touched_contours(change);
    relink(std::move(change));
    trace_contours();
    if (first_edge_.index > 0) release_covered_holes();
    place_holes();
    if (!map_.labels.blank()) inherit_labels();
    return sorted_set(std::move(suspects_));
  }

 private:
  /// A hole that is in no face yet.
  struct Stray {
    GridPoint leftmost;
    ContourId contour;
  };

  /// Takes a contour out of its face, noting the label that its half-edges saw.
  void release(ContourId contour) {
    if (!map_.labels.blank()) {
      const Label label = map_.labels[topology_.contours[contour].face];
      topology_.walk(topology_.contours[contour].start, [&](HalfEdgeId half) { former_labels_[half.index] = label; });
    }
    topology_.detach(contour);
  }

  void release_as_stray(ContourId hole) {
    release(hole);
    strays_.push_back({{}, hole});
  }

  void dissolve_touched_contours(const Rewiring& change) {
    std::vector<ContourId> touched;
    touched.reserve(change.relinked.size() + 2 * change.removed.size());
    for (const auto& [half, next] : change.relinked) touched.push_back(topology_.contour(half));
    for (const EdgeId edge : change.removed) {
      touched.push_back(topology_.contour(forward(edge)));
      touched.push_back(topology_.contour(twin(forward(edge))));
    }
    touched = sorted_set(std::move(touched));
    // Holes first, so that those left in a dissolving face are the untouched ones.
    std::stable_partition(touched.begin(), touched.end(), [&](ContourId id) { return topology_.is_hole(id); });
    for (const ContourId id : touched) {
      const FaceId face = topology_.contours[id].face;
      const bool is_outer = !topology_.is_hole(id);
      while (is_outer && topology_.contours[id].after != id) release_as_stray(topology_.contours[id].after);
      release(id);
      if (is_outer) topology_.faces[face] = {};
      topology_.walk(topology_.contours[id].start, [&](HalfEdgeId half) {
        topology_.half_edges[half].contour = {};
        loose_.push_back(half);
      });
      topology_.contours[id] = {};
    }
  }

  void relink(Rewiring change) {
    map_.sheets.push_back(std::move(change.sheet));
    map_.sources.push_back(std::move(change.sources));
    for (const EdgeId edge : change.removed)
      topology_.half_edges[forward(edge)] = topology_.half_edges[twin(forward(edge))] = {};
    for (const auto& [half, next] : change.relinked) topology_.half_edges[half].next = next;
    if (first_edge_.index == 0) topology_.reserve(change.new_next.size() / 2);
    topology_.add_edges(change.new_next.size() / 2, [&](HalfEdgeId half) { return change.new_next[half.index]; });
  }

  void trace_contours() {
    for (const HalfEdgeId half : loose_) {
      if (topology_.next(half) && !topology_.contour(half)) topology_.trace(half);
    }
    topology_.trace_from(forward(first_edge_));

    sweeps_ = sweep_new_contours();
    for (std::size_t i = 0; i < sweeps_.size(); ++i) {
      const ContourId id(first_contour_.index + i);
      topology_.contours[id].area = sweeps_[i].area(map_.grid());
      if (topology_.contours[id].area <= 0) {
        strays_.push_back({{}, id});
      } else if (const FaceId face = topology_.enclose(id); !has_room(face)) {
        suspects_.push_back(face);
      }
    }
  }

  /// Whether a face is surely no sliver. Only the lengths of new contours are known.
  bool has_room(FaceId face) const {
    const double radius = budget::least_face_radius * map_.tolerance;
    double cramped = 0;  // the area within `radius` of its contours, at most
    const auto add = [&](ContourId id) {
      const double length =
          id < first_contour_ ? infinity : static_cast<double>(sweeps_[id.index - first_contour_.index].taxicab);
      cramped += radius * length * map_.grid().unit;
    };
    add(topology_.faces[face].outer);
    if (cramped == infinity) return false;
    topology_.for_each_hole(face, add);
    return topology_.faces[face].area >
           cramped + pi * radius * radius * static_cast<double>(topology_.hole_count(face));
  }

  /// Edge by edge rather than contour by contour, which reads the points once and in order.
  std::vector<Sweep> sweep_new_contours() const {
    std::vector<Sweep> sums(topology_.contours.size() - first_contour_.index);
    const auto add = [&](HalfEdgeId half, const Sweep& sweep) {
      sums[topology_.contour(half).index - first_contour_.index].add(sweep, is_forward(half));
    };
    for (const HalfEdgeId half : loose_) {
      const auto [sheet, track] = map_.shape(edge_of(half));
      if (topology_.next(half)) add(half, sheet.sweep(track));
    }
    const Sheet& sheet = *map_.sheets.back();
    constexpr std::size_t batch = 1 << 16;  // edges; their sweeps stay in the cache
    Buffer<Sweep> sweeps(std::min(batch, sheet.tracks.size()));
    for (std::size_t first = 0; first < sheet.tracks.size(); first += batch) {
      const std::size_t count = std::min(batch, sheet.tracks.size() - first);
      parallel_for(count, 2048, [&](std::size_t i) { sweeps[i] = sheet.sweep(sheet.tracks[first + i]); });
      for (std::size_t i = 0; i < count; ++i) {
        const HalfEdgeId half = forward(EdgeId(first_edge_.index + first + i));
        add(half, sweeps[i]);
        add(twin(half), sweeps[i]);
      }
    }
    return sums;
  }

  GridPoint leftmost_point(ContourId contour) const {
    const auto for_each_track = [&](const auto& visit) {
      topology_.walk(topology_.contours[contour].start, [&](HalfEdgeId half) {
        const auto [sheet, track] = map_.shape(edge_of(half));
        visit(sheet.box(track).low.x, sheet.points_of(track));
      });
    };
    GridPoint leftmost{Grid::limit, Grid::limit};
    for_each_track([&](std::int32_t x, auto /*points*/) { leftmost.x = std::min(leftmost.x, x); });
    for_each_track([&](std::int32_t x, std::span<const GridPoint> points) {
      if (x == leftmost.x) leftmost = std::min(leftmost, std::ranges::min(points));
    });
    return leftmost;
  }

  /// A new face may have been cut out of one that is otherwise untouched, and with it some of that face's holes.
  void release_covered_holes() {
    Box covered;
    for (FaceId face = first_face_; face.index < topology_.faces.size(); ++face.index) {
      topology_.for_each_side(face, [&](HalfEdgeId half) {
        if (const FaceId other = topology_.face(twin(half)); other && other >= first_face_ && other != face)
          return;  // it is within
        const auto [sheet, track] = map_.shape(edge_of(half));
        covered.add(sheet.box(track).on(map_.grid()));
      });
    }
    std::vector<EdgeId> edges;
    for (const auto& sheet : map_.sheets) sheet->search_edges(covered, [&](EdgeId edge) { edges.push_back(edge); });
    for (std::size_t i = 0; i < edges.size(); ++i) {
      prefetch(topology_.half_edges.items, forward(edges[std::min(i + 16, edges.size() - 1)]).index);
      if (!topology_.alive(edges[i])) continue;
      for (const HalfEdgeId half : {forward(edges[i]), twin(forward(edges[i]))}) {
        if (topology_.face(half) && topology_.is_hole(topology_.contour(half)))
          release_as_stray(topology_.contour(half));
      }
    }
  }

  /// Each hole is in the face of whatever lies to its left; from left to right, that has been placed before it.
  void place_holes() {
    parallel_for(strays_.size(), 128, [&](std::size_t i) { strays_[i].leftmost = leftmost_point(strays_[i].contour); });
    std::sort(strays_.begin(), strays_.end(), [](const Stray& a, const Stray& b) {
      return std::pair(a.leftmost, a.contour) < std::pair(b.leftmost, b.contour);
    });
    if (strays_.size() > 1) map_.prepare_searches();
    std::vector<HalfEdgeId> facing(strays_.size());
    const std::function<bool(EdgeId)> alive = [&](EdgeId edge) { return topology_.alive(edge); };
    parallel_for(strays_.size(), 128, [&](std::size_t i) {
      // Nothing is to the left of a new map's first hole, and a connected map then needs no index at all.
      if (i > 0 || first_edge_.index > 0) facing[i] = side_facing(map_, strays_[i].leftmost, alive);
    });
    std::vector<FaceId> hosts;
    for (std::size_t i = 0; i < strays_.size(); ++i) {
      const FaceId face = facing[i] ? topology_.face(facing[i]) : unbounded_face;
      topology_.attach(strays_[i].contour, face);
      if (face != unbounded_face) hosts.push_back(face);
    }
    for (const FaceId face : sorted_set(std::move(hosts))) {
      if (!has_room(face)) suspects_.push_back(face);
    }
  }

  void inherit_labels() {
    const std::function<bool(EdgeId)> was_there = [&](EdgeId edge) {
      return edge < first_edge_ && (topology_.alive(edge) || former_labels_.contains(forward(edge).index));
    };
    std::vector<Label> inherited(topology_.faces.size() - first_face_.index);
    parallel_for(inherited.size(), 64, [&](std::size_t i) {
      const Point inside = FaceShape(map_, FaceId(first_face_.index + i)).inner_point();
      const HalfEdgeId side = side_facing(map_, map_.grid().round(inside), was_there);
      if (!side) return;
      const auto former = former_labels_.find(side.index);
      inherited[i] = former != former_labels_.end() ? former->second : map_.labels[topology_.face(side)];
    });
    for (std::size_t i = 0; i < inherited.size(); ++i) map_.labels.set(FaceId(first_face_.index + i), inherited[i]);
  }

  Subdivision& map_;
  Topology& topology_;
  // Ids from these on are new.
  EdgeId first_edge_;
  ContourId first_contour_;
  FaceId first_face_;

  std::vector<HalfEdgeId> loose_;  // of the dissolved contours
  std::vector<Sweep> sweeps_;      // of the new contours
  std::vector<Stray> strays_;
  std::vector<FaceId> suspects_;
  std::unordered_map<std::uint32_t, Label> former_labels_;  // by half-edge, where its face has changed
};

}  // namespace

std::vector<FaceId> rewire(Subdivision& map, Rewiring change) { return Rewirer(map).apply(std::move(change)); }

}  // namespace planeflow::geometry::map
