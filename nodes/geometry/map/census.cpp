#include "nodes/geometry/map/census.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/map/face_shape.hpp"

namespace planeflow::geometry::map {
namespace {

/// True for just one of the half-edges that leave a node.
bool is_first_around(const Topology& topology, HalfEdgeId half) {
  HalfEdgeId other = topology.around(half);
  while (other > half) other = topology.around(other);
  return other == half;
}

/// Signed, as one edge may take back what others count.
struct Tally {
  std::int64_t vertices = 0, edges = 0, components = 0;
  double length = 0;
};

/// Takes back an unbounded edge, from its far end.
void discount_unbounded(const Subdivision& map, HalfEdgeId from_far_end, Tally& tally) {
  const std::vector<HalfEdgeId> chain = chain_through(map, from_far_end);
  const HalfEdgeId from_other_end = twin(chain.back());
  if (map.origin_kind(from_other_end) == EndKind::far) {
    if (from_other_end < from_far_end) return;
    --tally.components;
  }
  --tally.edges;
  for (const HalfEdgeId half : chain) {
    const bool has_far_end = map.origin_kind(half) == EndKind::far || map.origin_kind(twin(half)) == EndKind::far;
    if (!has_far_end) tally.length -= map.length(edge_of(half));
  }
}

void count_edge(const Subdivision& map, EdgeId edge, Tally& tally) {
  bool bounded = true;
  ++tally.edges;
  for (const HalfEdgeId half : {forward(edge), twin(forward(edge))}) {
    if (map.origin_kind(half) == EndKind::far && map.topology.leaves_free_end(half)) {
      bounded = false;
      discount_unbounded(map, half, tally);
    } else if (is_first_around(map.topology, half)) {
      leaves_joint(map, half) ? --tally.edges : ++tally.vertices;
    }
  }
  if (bounded) tally.length += map.length(edge);
}

bool is_lone_loop(const Subdivision& map, HalfEdgeId start) {
  HalfEdgeId half = start;
  do {
    if (!leaves_joint(map, half)) return false;
    half = map.topology.next(half);
  } while (half != start);
  return true;
}

}  // namespace

bool leaves_joint(const Subdivision& map, HalfEdgeId half) {
  if (!map.topology.leaves_degree_two(half)) return false;
  const HalfEdgeId other = map.topology.around(half);
  return map.origin_kind(half) == EndKind::plain && map.origin_kind(other) == EndKind::plain &&
         map.source(edge_of(half)).path == map.source(edge_of(other)).path;
}

std::vector<HalfEdgeId> chain_through(const Subdivision& map, HalfEdgeId half) {
  HalfEdgeId first = half;
  while (leaves_joint(map, first)) {
    first = twin(map.topology.around(first));
    if (first == half) break;
  }
  std::vector<HalfEdgeId> chain{first};
  for (HalfEdgeId next = map.topology.next(first); next != first && leaves_joint(map, next);) {
    chain.push_back(next);
    next = map.topology.next(next);
  }
  return chain;
}

Census take_census(const Subdivision& map) {
  const Topology& topology = map.topology;
  constexpr std::size_t chunk = 4096;
  std::vector<Tally> tallies(topology.edge_slots() / chunk + 1);
  parallel_chunks(topology.edge_slots(), chunk, [&](std::size_t begin, std::size_t end) {
    Tally tally;
    for (std::size_t i = begin; i < end; ++i) {
      if (topology.alive(EdgeId(i))) count_edge(map, EdgeId(i), tally);
    }
    tallies[begin / chunk] = tally;
  });

  Census census;
  Tally total;
  for (FaceId face(0); face.index < topology.faces.size(); ++face.index) {
    if (!topology.alive(face)) continue;
    topology.for_each_hole(face, [&](ContourId hole) {
      ++total.components;
      if (!is_lone_loop(map, topology.contours[hole].start)) return;
      ++total.vertices;
      ++total.edges;
    });
    if (face == unbounded_face) continue;
    ++census.faces;
    census.area += topology.faces[face].area;
  }
  for (const Tally& tally : tallies) {
    total = {total.vertices + tally.vertices, total.edges + tally.edges, total.components + tally.components,
             total.length + tally.length};
  }
  census.vertices = total.vertices;
  census.edges = total.edges;
  census.components = total.components;
  census.length = std::max(total.length, 0.0);
  return census;
}

std::vector<FaceId> bounded_faces(const Subdivision& map) {
  std::vector<FaceId> faces;
  for (FaceId face(1); face.index < map.topology.faces.size(); ++face.index) {
    if (map.topology.alive(face)) faces.push_back(face);
  }
  return faces;
}

std::vector<FaceId> faces_in_order(const Subdivision& map) {
  struct Placed {
    Point center;
    FaceId face;
  };
  std::vector<FaceId> faces = bounded_faces(map);
  std::vector<Placed> placed(faces.size());
  parallel_for(faces.size(), 512, [&](std::size_t i) { placed[i] = {centroid(map, faces[i]), faces[i]}; });

  // Centroids that differ only by rounding are equal, or a symmetric drawing's order would be chance.
  const double same = map.working_tolerance();
  const auto sort_in_groups = [&](std::span<Placed> all, double Point::* axis, const auto& sort_group) {
    std::stable_sort(all.begin(), all.end(),
                     [&](const Placed& a, const Placed& b) { return a.center.*axis < b.center.*axis; });
    for (std::size_t first = 0, end = 0; first < all.size(); first = end) {
      while (end < all.size() && all[end].center.*axis - all[first].center.*axis <= same) ++end;
      if (end - first > 1) sort_group(all.subspan(first, end - first));
    }
  };
  sort_in_groups(placed, &Point::y, [&](std::span<Placed> row) {
    sort_in_groups(row, &Point::x, [&](std::span<Placed> spot) {
      std::stable_sort(spot.begin(), spot.end(), [&](const Placed& a, const Placed& b) {
        return map.topology.faces[a.face].area < map.topology.faces[b.face].area;
      });
    });
  });
  for (std::size_t i = 0; i < faces.size(); ++i) faces[i] = placed[i].face;
  return faces;
}

std::vector<FaceId> neighbors(const Subdivision& map, FaceId face) {
  std::vector<FaceId> found;
  map.topology.for_each_side(face, [&](HalfEdgeId half) {
    const FaceId other = map.topology.face(twin(half));
    if (other != face && other != unbounded_face) found.push_back(other);
  });
  return sorted_set(std::move(found));
}

}  // namespace planeflow::geometry::map
