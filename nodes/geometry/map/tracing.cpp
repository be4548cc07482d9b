// Making the contours and faces of many new edges, on all threads.
#include <bit>
#include <numeric>
#include <span>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"
#include "nodes/geometry/map/topology.hpp"

namespace planeflow::geometry::map {
namespace {

/// With room for some editing.
template <class T>
void grow(Buffer<T>& items, std::size_t count) {
  if (count > items.capacity()) items.reserve(count + count / 8);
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

/// Raises the numbers of the contours from `first` on.
void renumber(std::span<Topology::HalfEdge> half_edges, ContourId first, std::uint32_t shift) {
  for (auto& [next, contour] : half_edges) contour.index += contour && contour >= first ? shift : 0;
}

}  // namespace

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
    Contour* contour = contours.items.data() + taken.index + shift;
    for (const HalfEdgeId start : ranges[begin / share].starts()) *contour++ = {.start = start};
    parallel_chunks(shift > 0 ? end - begin : 0, 32768, [&](std::size_t from, std::size_t to) {
      renumber(std::span(half_edges.items).subspan(first.index + begin + from, to - from), taken, shift);
    });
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

}  // namespace planeflow::geometry::map
