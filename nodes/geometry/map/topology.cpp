#include "nodes/geometry/map/topology.hpp"

#include <limits>
#include <utility>

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::map {

Topology::Topology() {
  const ContourId at_infinity = contours.add({});
  contours[at_infinity].area = std::numeric_limits<double>::infinity();
  enclose(at_infinity);
}

void Topology::reserve(std::size_t edges) {
  // Pages that are never touched cost nothing. Few maps have more faces than edges.
  const std::size_t room = edges + edges / 8 + 64;
  half_edges.items.reserve(2 * room);
  contours.items.reserve(room);
  faces.items.reserve(room);
}

HalfEdgeId Topology::previous(HalfEdgeId half) const {
  HalfEdgeId out = half;
  while (around(out) != half) out = around(out);
  return twin(out);
}

std::vector<EdgeId> Topology::edges_where(const std::function<bool(EdgeId)>& holds, EdgeId first) const {
  return parallel_collect<EdgeId>(edge_slots() - first.index, 16384, [&](std::size_t i, std::vector<EdgeId>& out) {
    if (const EdgeId edge(first.index + i); alive(edge) && holds(edge)) out.push_back(edge);
  });
}

ContourId Topology::trace(HalfEdgeId start) {
  const ContourId id = contours.add({.start = start});
  walk(start, [&](HalfEdgeId half) { half_edges[half].contour = id; });
  return id;
}

FaceId Topology::enclose(ContourId outer) {
  Contour& ring = contours[outer];
  ring.after = ring.before = outer;
  return ring.face = faces.add({outer, 1, ring.area});
}

void Topology::attach(ContourId hole, FaceId face) {
  const ContourId outer = faces[face].outer, last = contours[outer].before;
  contours[hole].face = face;
  contours[hole].after = outer;
  contours[hole].before = last;
  contours[last].after = contours[outer].before = hole;
  faces[face].area += contours[hole].area;
  ++faces[face].contour_count;
}

void Topology::detach(ContourId id) {
  Contour& leaving = contours[id];
  contours[leaving.before].after = leaving.after;
  contours[leaving.after].before = leaving.before;
  faces[leaving.face].area -= leaving.area;
  --faces[leaving.face].contour_count;
  leaving.face = {};
}

void Topology::remove(EdgeId edge, const AreaOf& area_of) {
  if (is_dangling(edge)) {
    remove_dangling(forward(edge), area_of);
  } else {
    merge_sides(forward(edge));
  }
}

void Topology::skip(const std::vector<bool>& edges) {
  std::vector<HalfEdgeId> kept;
  for (ContourId id(1); id.index < contours.size(); ++id.index) {
    if (!contours[id].start) continue;
    kept.clear();
    walk(contours[id].start, [&](HalfEdgeId half) {
      if (!edges[edge_of(half).index]) kept.push_back(half);
    });
    for (std::size_t i = 0; i < kept.size(); ++i) half_edges[kept[i]].next = kept[(i + 1) % kept.size()];
    if (!kept.empty()) {
      contours[id].start = kept.front();
      continue;
    }
    const FaceId face = contours[id].face;
    const bool was_outer = !is_hole(id);
    drop(id);
    if (was_outer) faces[face] = {};
  }
  for (EdgeId edge(0); edge.index < edges.size(); ++edge.index) {
    if (edges[edge.index]) half_edges[forward(edge)] = half_edges[twin(forward(edge))] = {};
  }
}

/// Takes an edge out of the rings of its two nodes, and leaves the contours to the caller.
void Topology::unlink(HalfEdgeId half) {
  for (const HalfEdgeId out : {half, twin(half)}) {
    half_edges[previous(out)].next = around(out);
    half_edges[twin(out)].next = out;  // alone in a ring of its own
  }
  half_edges[half] = half_edges[twin(half)] = {};
}

void Topology::drop(ContourId id) {
  detach(id);
  contours[id] = {};
}

HalfEdgeId Topology::shorter_cycle(HalfEdgeId a, HalfEdgeId b) const {
  for (HalfEdgeId from_a = next(a), from_b = next(b);; from_a = next(from_a), from_b = next(from_b)) {
    if (from_a == a) return a;
    if (from_b == b) return b;
  }
}

/// The smaller face's contours move, so each moves only when its face at least doubles.
void Topology::merge_faces(FaceId kept, FaceId dropped) {
  const ContourId last = faces[dropped].outer;
  for (bool done = false; !done;) {
    const ContourId moving = contours[last].after;
    done = moving == last;
    detach(moving);
    attach(moving, kept);
  }
  faces[dropped] = {};
}

void Topology::merge_sides(HalfEdgeId half) {
  const HalfEdgeId shorter = shorter_cycle(half, twin(half)), longer = twin(shorter);
  const ContourId merged = contour(longer), absorbed = contour(shorter);
  // If one side is a hole, so is the merged contour, and the face around that hole gives the outer one.
  ContourId outer = merged;
  for (const ContourId side : {merged, absorbed}) {
    if (is_hole(side)) outer = faces[contours[side].face].outer;
  }
  FaceId kept = face(longer), dropped = face(shorter);
  if (faces[kept].area < faces[dropped].area) std::swap(kept, dropped);
  merge_faces(kept, dropped);
  faces[kept].outer = outer;

  walk(shorter, [&](HalfEdgeId side) { half_edges[side].contour = merged; });
  contours[merged].area += std::exchange(contours[absorbed].area, 0);
  drop(absorbed);
  contours[merged].start = next(longer);
  if (next(longer) == longer) drop(merged);  // a loop that met nothing
  unlink(half);
}

void Topology::remove_dangling(HalfEdgeId half, const AreaOf& area_of) {
  const ContourId whole = contour(half);
  const bool tail_is_free = leaves_free_end(half), head_is_free = leaves_free_end(twin(half));
  const HalfEdgeId at_tail = around(half), at_head = next(half);
  unlink(half);
  if (tail_is_free && head_is_free) {
    drop(whole);
  } else if (tail_is_free || head_is_free) {
    contours[whole].start = tail_is_free ? at_head : at_tail;
  } else {
    const HalfEdgeId shorter = shorter_cycle(at_tail, at_head);
    const ContourId part = trace(shorter);
    const FaceId around_both = contours[whole].face;
    contours[whole].start = shorter == at_tail ? at_head : at_tail;
    contours[part].area = area_of(shorter);
    contours[whole].area -= contours[part].area;
    faces[around_both].area -= contours[part].area;
    attach(part, around_both);
    if (!is_hole(whole) && contours[part].area > contours[whole].area) faces[around_both].outer = part;
  }
}

}  // namespace planeflow::geometry::map
