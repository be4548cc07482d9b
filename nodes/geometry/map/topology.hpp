// The combinatorial half of a planar map: half-edges, contours and faces. It knows no coordinates.
#pragma once

#include <functional>

#include "nodes/geometry/core/id.hpp"
#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::map {

using EdgeId = Id<struct EdgeTag>;
/// Edge e has the half-edges 2e, which runs with its source curve, and 2e + 1. Each has its face on its left.
using HalfEdgeId = Id<struct HalfEdgeTag>;
using ContourId = Id<struct ContourTag>;
using FaceId = Id<struct FaceTag>;

constexpr HalfEdgeId forward(EdgeId edge) { return HalfEdgeId(2 * std::size_t{edge.index}); }
constexpr HalfEdgeId twin(HalfEdgeId half) { return HalfEdgeId(half.index ^ 1); }
constexpr EdgeId edge_of(HalfEdgeId half) { return EdgeId(half.index / 2); }
constexpr bool is_forward(HalfEdgeId half) { return half.index % 2 == 0; }

inline constexpr FaceId unbounded_face{0};

/// Most edges that meet have ids less far apart than this. A pass in the order of ids that fetches this far ahead finds
/// its neighbours in the cache.
inline constexpr std::size_t nearby_edges = 8192;

/// A contour is a cycle of `next`; a node is a cycle of around(). A face has one outer contour (the unbounded face's
/// is empty) and a ring of holes, which makes the inclusion tree. What is removed leaves a dead slot, so ids last.
struct Topology {
  struct HalfEdge {
    HalfEdgeId next;
    ContourId contour;
  };
  struct Contour {
    HalfEdgeId start;
    FaceId face;
    ContourId after, before;  ///< In the ring of the face's contours.
    double area = 0;          ///< Signed: positive for an outer contour only.
  };
  struct Face {
    ContourId outer;
    std::uint32_t contour_count = 0;  ///< With the outer one.
    double area = 0;
  };
  /// The signed area of the contour through a half-edge.
  using AreaOf = std::function<double(HalfEdgeId)>;

  IdVector<HalfEdgeId, HalfEdge, Buffer<HalfEdge>> half_edges;
  IdVector<ContourId, Contour, Buffer<Contour>> contours;
  IdVector<FaceId, Face, Buffer<Face>> faces;

  /// The empty plane.
  Topology();

  /// Makes room for a map of this many edges, and for some editing after that.
  void reserve(std::size_t edges);

  /// Adds edges that are in no contour yet. next_of(half) counts half-edges from the first of them.
  template <class NextOf>
  void add_edges(std::size_t count, const NextOf& next_of) {
    const std::size_t first = half_edges.size();
    half_edges.items.resize(first + 2 * count);
    parallel_for(2 * count, 32768, [&](std::size_t i) { half_edges.items[first + i] = {next_of(HalfEdgeId(i)), {}}; });
  }

  std::size_t edge_slots() const { return half_edges.size() / 2; }
  bool alive(EdgeId edge) const { return static_cast<bool>(next(forward(edge))); }
  bool alive(FaceId face) const { return static_cast<bool>(faces[face].outer); }

  HalfEdgeId next(HalfEdgeId half) const { return half_edges[half].next; }
  /// Takes time in the degree of the node.
  HalfEdgeId previous(HalfEdgeId half) const;
  /// The next half-edge that leaves the same node, turning negatively.
  HalfEdgeId around(HalfEdgeId half) const { return next(twin(half)); }
  bool leaves_free_end(HalfEdgeId half) const { return around(half) == half; }
  bool leaves_degree_two(HalfEdgeId half) const {
    // Without a branch, which free ends would make hard to predict.
    return (around(around(half)) == half) != leaves_free_end(half);
  }
  ContourId contour(HalfEdgeId half) const { return half_edges[half].contour; }
  FaceId face(HalfEdgeId half) const { return contours[contour(half)].face; }
  bool is_dangling(EdgeId edge) const { return contour(forward(edge)) == contour(twin(forward(edge))); }
  bool is_hole(ContourId id) const { return faces[contours[id].face].outer != id; }

  template <class Visit>
  void walk(HalfEdgeId start, const Visit& visit) const {
    HalfEdgeId half = start;
    do {
      visit(half);
      half = next(half);
    } while (half != start);
  }

  template <class Visit>
  void for_each_around(HalfEdgeId start, const Visit& visit) const {
    HalfEdgeId half = start;
    do {
      visit(half);
      half = around(half);
    } while (half != start);
  }

  template <class Visit>
  void for_each_hole(FaceId face, const Visit& visit) const {
    const ContourId outer = faces[face].outer;
    if (hole_count(face) == 0) return;  // without reading the contour
    for (ContourId hole = contours[outer].after; hole != outer; hole = contours[hole].after) visit(hole);
  }

  /// The half-edges that have this face on their left, the outer contour's first.
  template <class Visit>
  void for_each_side(FaceId face, const Visit& visit) const {
    if (face != unbounded_face) walk(contours[faces[face].outer].start, visit);
    for_each_hole(face, [&](ContourId hole) { walk(contours[hole].start, visit); });
  }

  std::size_t hole_count(FaceId face) const { return faces[face].contour_count - 1; }
  /// The living edges, from `first` on, for which `holds`. It is asked from many threads.
  std::vector<EdgeId> edges_where(const std::function<bool(EdgeId)>& holds, EdgeId first = EdgeId(0)) const;

  /// Makes a contour, in no face yet, of the cycle through `start`.
  ContourId trace(HalfEdgeId start);
  /// The same for all cycles through living half-edges, from this one on, that have no contour. Each starts at
  /// its first half-edge, and they are numbered in that order.
  void trace_from(HalfEdgeId first);
  /// Makes a face of a contour that is in none.
  FaceId enclose(ContourId outer);
  /// The same for each contour, from this one on, whose area is positive.
  void enclose_from(ContourId first);
  /// Makes a contour that is in no face a hole of this one.
  void attach(ContourId hole, FaceId face);
  /// Takes a contour out of its face.
  void detach(ContourId id);

  /// Removes an edge and keeps the inclusion tree. Where two faces merge, the larger one's id lasts. Takes time in
  /// the smaller of the contours that merge or part.
  void remove(EdgeId edge, const AreaOf& area_of);
  /// Takes edges out of their contours, in one pass over the map; a contour that is left empty goes, with its face if
  /// it was the outer one. This contracts edges that form no cycle, and removes loops that then enclose nothing. Areas
  /// are left as they were.
  void skip(const std::vector<bool>& edges);

 private:
  void merge_sides(HalfEdgeId half);
  void remove_dangling(HalfEdgeId half, const AreaOf& area_of);
  void merge_faces(FaceId kept, FaceId dropped);
  void unlink(HalfEdgeId half);
  void drop(ContourId id);
  HalfEdgeId shorter_cycle(HalfEdgeId a, HalfEdgeId b) const;
};

}  // namespace planeflow::geometry::map
