#include "nodes/geometry/map/insert/rewire.hpp"

#include <unordered_map>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/insert/sweeps.hpp"
#include "nodes/geometry/map/read/rays.hpp"

namespace planeflow::geometry::map {
namespace {

class Rewirer {
 public:
  explicit Rewirer(Subdivision& map)
      : map_(map),
        topology_(map.topology),
        least_radius_(budget::least_face_radius * map.tolerance),
        first_edge_(topology_.edge_slots()),
        first_contour_(topology_.contours.size()),
        first_face_(topology_.faces.size()) {}

  Suspects apply(Rewiring change) {
    dissolve_touched_contours(change);
    relink(std::move(change));
    trace_contours();
    if (first_edge_.index > 0) release_covered_holes();
    place_holes();
    if (!map_.labels.blank()) inherit_labels();
    return {sorted_set(std::move(suspects_)), std::move(sweeps_.short_edges)};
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
    Buffer<Topology::HalfEdge>& all = topology_.half_edges.items;
    if (all.empty()) std::swap(all, change.new_half_edges);
    all.insert(all.end(), change.new_half_edges.begin(), change.new_half_edges.end());
  }

  void trace_contours() {
    for (const HalfEdgeId half : loose_) {
      if (topology_.next(half) && !topology_.contour(half)) topology_.trace(half);
    }
    const ContourId first_all_new(topology_.contours.size());
    topology_.trace_from(forward(first_edge_));
    sweeps_ = sweep_contours(map_, first_contour_, first_all_new, loose_);

    const Grid& grid = map_.grid();
    const auto doubtful =
        parallel_collect<ContourId>(sweeps_.by_contour.size(), 8192, [&](std::size_t i, std::vector<ContourId>& out) {
          const ContourId id(first_contour_.index + i);
          topology_.contours[id].area = sweeps_.by_contour[i].area(grid);
          if (topology_.contours[id].area <= cramped_area(id)) out.push_back(id);
        });
    topology_.enclose_from(first_contour_);
    for (const ContourId id : doubtful) {
      const FaceId face = topology_.contours[id].face;
      face ? suspects_.push_back(face) : strays_.push_back({{}, id});
    }
  }

  /// At most, within the least radius of a face. Only the lengths of new contours are known.
  double cramped_area(ContourId id) const {
    if (id < first_contour_) return infinity;
    return least_radius_ * static_cast<double>(sweeps_.by_contour[id.index - first_contour_.index].taxicab) *
           map_.grid().unit;
  }

  /// Whether a face is surely no sliver.
  bool has_room(FaceId face) const {
    double cramped = cramped_area(topology_.faces[face].outer);
    if (cramped == infinity) return false;
    topology_.for_each_hole(face,
                            [&](ContourId id) { cramped += cramped_area(id) + pi * least_radius_ * least_radius_; });
    return topology_.faces[face].area > cramped;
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
    // Nothing is to the left of a new map's first hole, and a connected map then needs no search at all.
    const std::size_t known = first_edge_.index == 0 && !strays_.empty() ? 1 : 0;
    std::vector<GridPoint> points(strays_.size() - known);
    std::ranges::transform(std::span(strays_).subspan(known), points.begin(), &Stray::leftmost);
    const std::vector<HalfEdgeId> facing = sides_facing(map_, points);
    std::vector<FaceId> hosts;
    for (std::size_t i = 0; i < strays_.size(); ++i) {
      const FaceId face = i >= known && facing[i - known] ? topology_.face(facing[i - known]) : unbounded_face;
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
  double least_radius_;  // of a face
  // Ids from these on are new.
  EdgeId first_edge_;
  ContourId first_contour_;
  FaceId first_face_;

  std::vector<HalfEdgeId> loose_;  // of the dissolved contours
  Sweeps sweeps_;                  // of the new contours
  std::vector<Stray> strays_;
  std::vector<FaceId> suspects_;
  std::unordered_map<std::uint32_t, Label> former_labels_;  // by half-edge, where its face has changed
};

}  // namespace

Suspects rewire(Subdivision& map, Rewiring change) { return Rewirer(map).apply(std::move(change)); }

}  // namespace planeflow::geometry::map
