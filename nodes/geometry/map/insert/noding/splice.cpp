#include "nodes/geometry/map/insert/noding/splice.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sort.hpp"

namespace planeflow::geometry::map {
namespace {

/// A polyline that is rewritten.
struct Edit {
  std::uint32_t polyline;
  Polyline old;
  std::uint32_t begin, end;  ///< The positions of its chords.
  std::uint32_t shift = 0;   ///< The room for it and for those before it, by which all from it on moves up.
};

template <class T>
void spread(Buffer<T>& items, std::span<const Edit> edits) {
  std::size_t end = items.size();
  const std::size_t size = end + edits.back().shift;
  Buffer<T> larger(size > items.capacity() ? size : 0);
  if (larger.empty()) items.resize(size);
  T* const to = larger.empty() ? items.data() : larger.data();
  for (std::size_t k = edits.size(); k-- > 0;) {
    if (edits[k].shift == (k > 0 ? edits[k - 1].shift : 0)) continue;
    std::copy_backward(items.data() + edits[k].old.first, items.data() + end, to + end + edits[k].shift);
    end = edits[k].old.first;
  }
  if (larger.empty()) return;
  std::copy_n(items.data(), end, to);
  items = std::move(larger);
}

std::vector<Edit> edits_of(std::span<const Polyline> list, std::span<const std::uint32_t> chords,
                           std::span<const std::uint32_t> room_before) {
  std::vector<Edit> edits;
  edits.reserve(std::min(list.size(), chords.size()));
  for (std::uint32_t k = 0, begin = 0, end = 0; begin < chords.size(); ++k, begin = end) {
    while (end < chords.size() && chords[end] < list[k].last) ++end;
    if (begin < end) edits.push_back({k, list[k], begin, end, room_before[end]});
  }
  return edits;
}

}  // namespace

std::vector<Detour> in_order(const Polylines& polylines, std::span<const Detour> detours) {
  std::vector<Keyed> order(detours.size());
  for (std::uint32_t k = 0; k < detours.size(); ++k) order[k] = {detours[k].chord, k};
  sort_by_key(order);
  std::vector<Detour> sorted(detours.size());
  parallel_for(order.size(), 8192, [&](std::size_t k) {
    if (k > 0 && order[k].key == order[k - 1].key) return;
    std::size_t end = k;
    for (; end < order.size() && order[end].key == order[k].key; ++end) sorted[end] = detours[order[end].item];
    const GridPoint ahead = polylines.chord(sorted[k].chord).vector();
    std::sort(sorted.data() + k, sorted.data() + end, [ahead](const Detour& p, const Detour& q) {
      const std::int64_t lead = dot(ahead, q.point - p.point);
      return lead != 0 ? lead > 0 : p.point < q.point;
    });
  });
  return sorted;
}

std::vector<std::uint32_t> detours_before(std::span<const Detour> detours, std::span<const std::uint32_t> chords) {
  std::vector<std::uint32_t> counts(chords.size() + 1, static_cast<std::uint32_t>(detours.size()));
  for (std::uint32_t k = 0, count = 0; k < chords.size(); ++k) {
    while (count < detours.size() && detours[count].chord < chords[k]) ++count;
    counts[k] = count;
  }
  return counts;
}

void splice(Polylines& polylines, std::span<const std::uint32_t> chords, std::span<const std::uint32_t> room_before,
            const std::function<void(Splicer&, std::uint32_t, std::uint32_t)>& rewrite) {
  std::vector<Polyline>& list = polylines.list;
  const std::vector<Edit> edits = edits_of(list, chords, room_before);
  if (edits.empty()) return;
  constexpr std::size_t least_to_share = 1 << 15;  // points
  parallel_invoke(
      polylines.points.size() >= least_to_share, [&] { spread(polylines.points, edits); },
      [&] {
        spread(polylines.parameters, edits);
        spread(polylines.marks, edits);
      });
  parallel_for(edits.size(), 128, [&](std::size_t k) {
    const auto& [own, old, begin, end, shift] = edits[k];
    list[own].first += k > 0 ? edits[k - 1].shift : 0;
    Splicer splicer(polylines, old, list[own].first, shift);
    rewrite(splicer, begin, end);
    list[own].last = splicer.last();
    for (std::size_t i = own + 1; i < (k + 1 < edits.size() ? edits[k + 1].polyline : list.size()); ++i) {
      list[i].first += shift;
      list[i].last += shift;
    }
  });
}

}  // namespace planeflow::geometry::map
