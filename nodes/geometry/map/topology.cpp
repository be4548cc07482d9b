#include "nodes/geometry/map/topology.hpp"

#include <bit>
#include <limits>
#include <numeric>
#include <span>
#include <utility>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"

namespace planeflow::geometry::map {
namespace {

/// Enough for some editing too.
std::size_t with_room(std::size_t count) { return count + count / 8 + 64; }

template <class T>
void grow(Buffer<T>& items, std::size_t count) {
  if (count > items.capacity()) items.reserve(with_room(count));
  items.resize(count);
}

/// The cycles whose first half-edge is in one range. Each range is traced by one thread, which writes only there.
class Cycles {
 public:
  Cycles() = default;

  /// Labels the half-edges of the range with numbers from `first` on. Those on an earlier range's cycles get any.
  Cycles(std::span<Topology::HalfEdge> half_edges, HalfEdgeId begin, HalfEdgeId end, ContourId first) {
    const std::span<Topology::HalfEdge> later = half_edges.subspan(begin.index);
    const std::size_t count = end.index - begin.index;
    starts_.reserve(count / 4);
    std::vector<std::uint64_t> words(later.size() / 64 + 1);
    std::uint64_t* const seen = words.data();
    for (std::size_t word = 0; 64 * word < count; ++word) {
      for (std::size_t line = 0; line < 64; line += 8) prefetch(later, 64 * word + line + 2 * nearby_edges);
      for (std::size_t start = 0;
           (start = 64 * word + std::countr_one(seen[word])) < std::min(64 * word + 64, count);) {
        const ContourId number(first.index + starts_.size());
        const std::size_t beyond_before = beyond_.size();
        if (later[start].contour || !later[start].next) {
          seen[word] |= std::uint64_t{1} << start % 64;
          continue;
        }
        // A walk gives up where it leaves for an earlier range, or meets a walk that did.
        std::size_t at = start;
        do {
          seen[at / 64] |= std::uint64_t{1} << at % 64;
          if (at < count) [[likely]] {
            later[at].contour = number;
          } else {
            beyond_.push_back({HalfEdgeId(begin.index + at), number});
          }
          at = later[at].next.index - begin.index;
        } while (at < later.size() && (seen[at / 64] >> at % 64 & 1) == 0);
        at == start ? starts_.push_back(HalfEdgeId(begin.index + start)) : beyond_.resize(beyond_before);
      }
    }
  }

  std::span<const HalfEdgeId> starts() const { return starts_; }

  /// Labels their half-edges in later ranges, once those have done with their own.
  void label_beyond(Topology& topology, std::uint32_t shift) const {
    for (const auto [half, number] : beyond_) topology.half_edges[half].contour = ContourId(number.index + shift);
  }

 private:
  struct Side {
    HalfEdgeId half;
    ContourId number;
  };

  std::vector<HalfEdgeId> starts_;
  std::vector<Side> beyond_;
};

}  // namespace

Topology::Topology() {
  const ContourId at_infinity = contours.add({});
  contours[at_infinity].area = std::numeric_limits<double>::infinity();
  enclose(at_infinity);
}

void Topology::reserve(std::size_t edges) {
  // Pages that are never touched cost nothing. Few maps have more faces than edges.
  const std::size_t room = with_room(edges);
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

void Topology::trace_from(HalfEdgeId first) {
  const std::size_t count = half_edges.size() - first.index, share = even_share(count, 16384);
  if (count == 0) return;
  // Numbers go on from those that are taken, which tells them apart.
  const ContourId taken(contours.size());
  std::vector<Cycles> ranges((count + share - 1) / share);
  parallel_chunks(count, share, [&](std::size_t begin, std::size_t end) {
    ranges[begin / share] =
        Cycles(half_edges.items, HalfEdgeId(first.index + begin), HalfEdgeId(first.index + end), taken);
  });
  std::vector<std::uint32_t> before{0};
  for (const Cycles& cycles : ranges)
    before.push_back(before.back() + static_cast<std::uint32_t>(cycles.starts().size()));
  grow(contours.items, taken.index + before.back());
  parallel_chunks(count, share, [&](std::size_t begin, std::size_t end) {
    const std::uint32_t shift = before[begin / share];
    for (HalfEdge& half : std::span(half_edges.items).subspan(first.index + begin, shift > 0 ? end - begin : 0))
      half.contour.index += half.contour >= taken && half.contour ? shift : 0;
    Contour* contour = contours.items.data() + taken.index + shift;
    for (const HalfEdgeId start : ranges[begin / share].starts()) *contour++ = {.start = start};
  });
  parallel_for(ranges.size(), 1, [&](std::size_t k) { ranges[k].label_beyond(*this, before[k]); });
}

void Topology::enclose_from(ContourId first) {
  constexpr std::size_t chunk = 8192;
  const std::span<Contour> fresh = std::span(contours.items).subspan(first.index);
  std::vector<std::size_t> firsts(fresh.size() / chunk + 2);
  firsts[0] = faces.size();
  parallel_chunks(fresh.size(), chunk, [&](std::size_t begin, std::size_t end) {
    firsts[begin / chunk + 1] =
        std::ranges::count_if(fresh.subspan(begin, end - begin), [](const Contour& ring) { return ring.area > 0; });
  });
  std::partial_sum(firsts.begin(), firsts.end(), firsts.begin());
  grow(faces.items, firsts.back());
  parallel_chunks(fresh.size(), chunk, [&](std::size_t begin, std::size_t end) {
    FaceId face(firsts[begin / chunk]);
    for (ContourId id(first.index + begin); id.index < first.index + end; ++id.index) {
      Contour& ring = contours[id];
      if (!(ring.area > 0)) continue;
      ring = {ring.start, face, id, id, ring.area};
      faces[face] = {id, 1, ring.area};
      ++face.index;
    }
  });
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
