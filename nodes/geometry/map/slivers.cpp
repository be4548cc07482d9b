#include "nodes/geometry/map/slivers.hpp"

#include <algorithm>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/face_shape.hpp"

namespace planeflow::geometry::map {
namespace {

bool is_sliver(const Subdivision& map, FaceId face) {
  const double radius = budget::least_face_radius * map.tolerance;
  const auto holes = static_cast<double>(map.topology.hole_count(face));
  const double area = map.topology.faces[face].area;
  if (area < pi * radius * radius) return true;
  double boundary = 0;
  std::size_t stretches = 0;
  map.topology.for_each_side(face, [&](HalfEdgeId half) {
    const auto [sheet, track] = map.shape(edge_of(half));
    boundary += map.length(sheet, track);
    stretches += track.last - track.first;
  });
  if (area > radius * boundary + pi * radius * radius * holes) return false;
  // Most are triangles. Near the limit they go the way of all other faces.
  if (const double inradius = 2 * area / boundary; stretches == 3 && !map.exact()) {
    if (inradius < radius || inradius > 1.1 * radius) return inradius < radius;
  }
  return !FaceShape(map, face).find_disc(radius);
}

/// Edges in a row with no junction between them.
struct Side {
  std::vector<EdgeId> edges;
  double length = 0;
  double merit = 0;
};

/// The side to erase: the longest, unless one with less ink is nearly as long. A side ends where it has run half way
/// round, so that a thin loop turns into a line rather than into nothing.
std::vector<EdgeId> longest_side(const Subdivision& map, FaceId face) {
  const Topology& topology = map.topology;
  std::vector<HalfEdgeId> outline;
  topology.for_each_side(face, [&](HalfEdgeId half) {
    if (!topology.is_dangling(edge_of(half))) outline.push_back(half);
  });
  const auto starts_side = [&](HalfEdgeId half) { return !topology.leaves_degree_two(half); };
  if (topology.hole_count(face) == 0) {
    std::rotate(outline.begin(), std::find_if(outline.begin(), outline.end(), starts_side), outline.end());
  }
  const double half_way = perimeter(map, face) / 2 + budget::sliver_tips * map.tolerance;

  Side best, side;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const EdgeId edge = edge_of(outline[i]);
    const double length = map.length(edge);
    const bool follows = i > 0 && topology.next(outline[i - 1]) == outline[i] && !starts_side(outline[i]);
    if (!follows || side.length + length > half_way) {
      if (side.merit > best.merit) best = std::move(side);
      side = {};
    }
    side.edges.push_back(edge);
    side.length += length;
    side.merit += length * (map.source(edge).ink == Ink::stroked ? 1 : 1.25);
  }
  return side.merit > best.merit || best.edges.empty() ? side.edges : best.edges;
}

struct Sliver {
  double area;
  FaceId face;
  /// Its longest_side() before anything was erased, if it has no holes. All threads can look for those.
  std::vector<EdgeId> first_choice = {};

  friend bool operator>(const Sliver& a, const Sliver& b) {
    return std::pair(a.area, a.face) > std::pair(b.area, b.face);
  }
};

std::vector<Sliver> slivers_among(const Subdivision& map, std::span<const FaceId> suspects) {
  const Topology& topology = map.topology;
  return parallel_collect<Sliver>(suspects.size(), 64, [&](std::size_t i, std::vector<Sliver>& out) {
    const FaceId face = suspects[i];
    if (!is_sliver(map, face)) return;
    out.push_back({topology.faces[face].area, face});
    if (topology.hole_count(face) == 0) out.back().first_choice = longest_side(map, face);
  });
}

}  // namespace

void absorb_slivers(Subdivision& map, std::span<const FaceId> suspects) {
  const Topology& topology = map.topology;
  std::vector<Sliver> heap = slivers_among(map, suspects);
  if (heap.empty()) return;
  std::vector<bool> is_thin(topology.faces.size());
  for (const Sliver& sliver : heap) is_thin[sliver.face.index] = true;
  std::vector<bool> lost_a_junction(topology.contours.size());  // or may have

  for (std::make_heap(heap.begin(), heap.end(), std::greater()); !heap.empty();) {
    std::pop_heap(heap.begin(), heap.end(), std::greater());
    auto [area, face, side] = std::move(heap.back());
    heap.pop_back();
    if (!topology.alive(face) || !is_thin[face.index] || topology.faces[face].area != area) continue;
    if (side.empty() || lost_a_junction[topology.faces[face].outer.index]) side = longest_side(map, face);
    const FaceId left = topology.face(forward(side[0])), right = topology.face(twin(forward(side[0])));
    const FaceId other = left == face ? right : left;
    const Label label = map.labels[other];
    for (const EdgeId edge : side) {
      for (const HalfEdgeId half : {forward(edge), twin(forward(edge))}) {
        // Only a node of three edges ceases to be one.
        for (const HalfEdgeId beside : {half, topology.around(half), topology.around(topology.around(half))})
          lost_a_junction[topology.contour(beside).index] = true;
      }
    }
    map.erase(side);
    lost_a_junction.resize(topology.contours.size(), true);
    const FaceId merged = topology.alive(left) ? left : right;
    if (!is_thin[other.index]) map.labels.set(merged, label);  // though a long sliver may have the larger area
    is_thin[merged.index] = is_thin[left.index] && is_thin[right.index] && is_sliver(map, merged);
    if (!is_thin[merged.index]) continue;
    heap.push_back({topology.faces[merged].area, merged});
    std::push_heap(heap.begin(), heap.end(), std::greater());
  }
}

void trim_stubs(Subdivision& map, std::span<const EdgeId> suspects) {
  const Topology& topology = map.topology;
  const auto is_stub = [&](EdgeId edge) {
    for (const HalfEdgeId half : {forward(edge), twin(forward(edge))}) {
      if (!topology.leaves_free_end(half) || topology.leaves_free_end(twin(half))) continue;
      return !topology.leaves_degree_two(twin(half)) && map.length(edge) <= budget::longest_stub * map.tolerance;
    }
    return false;
  };
  map.erase(parallel_collect<EdgeId>(suspects.size(), 2048, [&](std::size_t i, std::vector<EdgeId>& out) {
    if (topology.alive(suspects[i]) && is_stub(suspects[i])) out.push_back(suspects[i]);
  }));
}

}  // namespace planeflow::geometry::map
