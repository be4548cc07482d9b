#include "nodes/geometry/map/insert/noding/splice.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sort.hpp"

namespace planeflow::geometry::map {
namespace {

/// Moves each polyline up by the room of those up to and including it: rooms[k + 1] for polyline k.
template <class T>
void spread(Buffer<T>& items, std::span<const Polyline> list, std::span<const std::uint32_t> rooms) {
  Buffer<T> larger(items.size() + rooms.back() > items.capacity() ? items.size() + rooms.back() : 0);
  if (larger.empty()) items.resize(items.size() + rooms.back());
  T* const to = larger.empty() ? items.data() : larger.data();
  for (std::size_t end = list.size(), begin = end; end > 0; end = begin) {
    while (begin > 0 && rooms[begin] == rooms[end]) --begin;
    const std::uint32_t after = list[end - 1].last + 1;
    if (to + rooms[end] != items.data())
      std::copy_backward(items.data() + list[begin].first, items.data() + after, to + after + rooms[end]);
  }
  if (!larger.empty()) items = std::move(larger);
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

std::uint32_t detours_before(std::span<const Detour> detours, std::uint32_t chord) {
  const auto earlier = [&](const Detour& detour) { return detour.chord < chord; };
  return static_cast<std::uint32_t>(std::partition_point(detours.begin(), detours.end(), earlier) - detours.begin());
}

void splice(Polylines& polylines, const std::function<std::uint32_t(std::uint32_t)>& room_before,
            const std::function<void(Splicer&, std::uint32_t)>& rewrite) {
  std::vector<Polyline>& list = polylines.list;
  std::vector<std::uint32_t> rooms(list.size() + 1);
  parallel_for(list.size(), 2048, [&](std::size_t k) { rooms[k + 1] = room_before(list[k].last); });
  constexpr std::size_t least_to_share = 1 << 15;  // points
  parallel_for(2, polylines.points.size() < least_to_share ? 2 : 1, [&](std::size_t job) {
    if (job == 0) return spread(polylines.points, list, rooms);
    spread(polylines.parameters, list, rooms);
    spread(polylines.marks, list, rooms);
  });
  parallel_for(list.size(), 128, [&](std::size_t k) {
    const std::uint32_t first = list[k].first + rooms[k];
    Splicer splicer(polylines, list[k], first, rooms[k + 1]);
    rewrite(splicer, first);
    list[k].first = first;
    list[k].last = splicer.last();
  });
}

}  // namespace planeflow::geometry::map
