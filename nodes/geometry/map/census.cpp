#include "nodes/geometry/map/census.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/map/face_shape.hpp"

namespace planeflow::geometry::map {
namespace {

/// Signed, as one edge may take back what others count. The topology has as many nodes as edges and holes, less its
/// bounded faces (Euler), so no node need be visited to be counted.
struct Tally {
  std::int64_t vertices = 0, edges = 0, components = 0;
  double length = 0;

  void add(const Tally& other) {
    *this = {vertices + other.vertices, edges + other.edges, components + other.components, length + other.length};
  }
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

/// Takes back the node that a half-edge leaves, if it is no vertex. Returns whether it is a far end.
bool discount_node(const Subdivision& map, HalfEdgeId half, Tally& tally) {
  if (half < map.topology.around(half) && leaves_joint(map, half)) tally.add({.vertices = -1, .edges = -1});
  if (map.origin_kind(half) != EndKind::far || !map.topology.leaves_free_end(half)) return false;
  --tally.vertices;
  discount_unbounded(map, half, tally);
  return true;
}

/// Of the tracks `begin` to `end` of a sheet.
Tally count_edges(const Subdivision& map, const Sheet& sheet, std::size_t begin, std::size_t end) {
  const Topology& topology = map.topology;
  std::int64_t count = 0;
  double length = 0;
  Tally tally;
  const std::uint32_t first_edge = sheet.first_edge;
  const std::span half_edges(topology.half_edges.items);
  for (std::size_t i = begin; i < end; ++i) {
    const EdgeId edge(first_edge + i);
    if (const std::size_t later = forward(edge).index + 32; later < half_edges.size()) {
      prefetch(half_edges, half_edges[later].next.index);
      prefetch(half_edges, half_edges[later + 1].next.index);
    }
    if (!topology.alive(edge)) continue;
    const Track& track = sheet.tracks[i];
    ++count;
    if (track.at_first == EndKind::far || track.at_last == EndKind::far || topology.leaves_degree_two(forward(edge)) ||
        topology.leaves_degree_two(twin(forward(edge)))) [[unlikely]] {
      const bool from_far = discount_node(map, forward(edge), tally);
      const bool to_far = discount_node(map, twin(forward(edge)), tally);
      if (from_far || to_far) continue;
    }
    length += map.length(sheet, track);
  }
  tally.add({.vertices = count, .edges = count, .length = length});
  return tally;
}

void count_edges(const Subdivision& map, const Sheet& sheet, Tally& total) {
  constexpr std::size_t chunk = 4096;
  std::vector<Tally> tallies(sheet.tracks.size() / chunk + 1);
  parallel_chunks(sheet.tracks.size(), chunk, [&](std::size_t begin, std::size_t end) {
    tallies[begin / chunk] = count_edges(map, sheet, begin, end);
  });
  for (const Tally& tally : tallies) total.add(tally);
}

bool is_lone_loop(const Subdivision& map, HalfEdgeId start) {
  HalfEdgeId half = start;
  do {
    if (!leaves_joint(map, half)) return false;
    half = map.topology.next(half);
  } while (half != start);
  return true;
}

/// Fills in the faces and their area, and returns what they and their holes add to the other counts.
Tally count_faces(const Subdivision& map, Census& census) {
  const Topology& topology = map.topology;
  Tally tally;
  std::size_t count = 0;
  double area = 0;
  for (FaceId face(0); face.index < topology.faces.size(); ++face.index) {
    if (!topology.alive(face)) continue;
    topology.for_each_hole(face, [&](ContourId hole) {
      tally.add({.vertices = 1, .components = 1});
      if (is_lone_loop(map, topology.contours[hole].start)) tally.add({.vertices = 1, .edges = 1});
    });
    if (face == unbounded_face) continue;
    ++count;
    area += topology.faces[face].area;
  }
  census.faces = count;
  census.area = area;
  tally.vertices -= static_cast<std::int64_t>(count);
  return tally;
}

/// Of equally high points, the first comes first.
std::vector<Keyed> sorted_by_y(std::span<const Point> points) {
  Box box;
  for (const Point p : points) box.add(p);
  std::vector<Keyed> order(points.size());
  for (std::uint32_t i = 0; i < order.size(); ++i) {
    const double share = box.height() > 0 ? (points[i].y - box.min.y) / box.height() : 0;
    order[i] = {static_cast<std::uint64_t>(share * 0x1p62), i};
  }
  sort_by_key(order);
  return order;
}

/// The runs of two or more sorted items that are all within `same` of their first.
std::vector<std::span<Keyed>> runs_within(std::span<Keyed> sorted, double same, const auto& value_of) {
  std::vector<std::span<Keyed>> runs;
  for (std::size_t first = 0, end = 0; first < sorted.size(); first = end) {
    const double least = value_of(sorted[first]);
    for (++end; end < sorted.size() && value_of(sorted[end]) - least <= same;) ++end;
    if (end - first > 1) runs.push_back(sorted.subspan(first, end - first));
  }
  return runs;
}

/// Equal items keep their order. Overwrites the keys.
void sort_run(std::span<Keyed> run, const auto& value_of) {
  for (std::size_t i = 0; i < run.size(); ++i) run[i].key = i;
  std::ranges::sort(run, {}, [&](const Keyed& each) { return std::pair(value_of(each), each.key); });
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
  Census census;
  Tally total;
  const auto count_all_edges = [&] {
    for (const auto& sheet : map.sheets) count_edges(map, *sheet, total);
  };
  Tally by_faces;
  parallel_invoke(topology.faces.size() > 8192, count_all_edges, [&] { by_faces = count_faces(map, census); });
  total.add(by_faces);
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
  const std::vector<FaceId> faces = bounded_faces(map);
  std::vector<Point> centers(faces.size());
  parallel_for(faces.size(), 512, [&](std::size_t i) { centers[i] = centroid(map, faces[i]); });
  std::vector<Keyed> order = sorted_by_y(centers);

  // Centroids that differ only by rounding are equal, or a symmetric drawing's order would be chance.
  const double same = map.working_tolerance();
  const auto x_of = [&](const Keyed& each) { return centers[each.item].x; };
  const auto y_of = [&](const Keyed& each) { return centers[each.item].y; };
  const auto area_of = [&](const Keyed& each) { return map.topology.faces[faces[each.item]].area; };
  const std::vector<std::span<Keyed>> rows = runs_within(order, same, y_of);
  parallel_for(rows.size(), 64, [&](std::size_t i) {
    sort_run(rows[i], x_of);
    for (const std::span<Keyed> spot : runs_within(rows[i], same, x_of)) sort_run(spot, area_of);
  });
  std::vector<FaceId> ordered(faces.size());
  for (std::size_t i = 0; i < faces.size(); ++i) ordered[i] = faces[order[i].item];
  return ordered;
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
