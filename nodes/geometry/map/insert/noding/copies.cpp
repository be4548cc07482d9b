#include "nodes/geometry/map/insert/noding/copies.hpp"

#include <bit>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"
#include "nodes/geometry/core/repeats.hpp"

namespace planeflow::geometry::map {
namespace {

constexpr std::uint32_t none = UINT32_MAX;

/// Of the ends and the middle, and the same for the reverse. Its high bits are the good ones.
std::uint64_t hash_either_way(std::span<const GridPoint> points) {
  return hash_of(points.front()) + hash_of(points.back()) +
         2 * (hash_of(points[points.size() / 2]) + hash_of(points[(points.size() - 1) / 2]));
}

/// A polyline that may have the same points as others.
struct Suspect {
  std::uint64_t hash;
  std::uint32_t polyline;
  std::uint32_t first;  ///< The first suspect that has its points: perhaps itself.
};

Buffer<Suspect> find_suspects(const Polylines& polylines) {
  Buffer<std::uint64_t> hashes(polylines.list.size());
  parallel_for(hashes.size(), 4096,
               [&](std::size_t k) { hashes[k] = hash_either_way(polylines.points_of(polylines.list[k])); });
  Repeats repeats(hashes.size());
  for (const std::uint64_t hash : hashes) repeats.add(hash);
  return parallel_buffer<Suspect>(hashes.size(), 8192, [&](std::size_t k, std::vector<Suspect>& out) {
    if (repeats.may_repeat(hashes[k])) out.push_back({hashes[k], static_cast<std::uint32_t>(k), 0});
  });
}

void find_firsts(const Polylines& polylines, std::span<Suspect> suspects) {
  struct Slot {
    std::uint32_t suspect = none, check = 0;
  };
  const auto bits = static_cast<int>(std::bit_width(suspects.size() * 3 / 2 + 1));
  std::vector<Slot> table(std::size_t{1} << bits);
  for (std::uint32_t k = 0; k < suspects.size(); ++k) {
    constexpr std::size_t lookahead = 16;  // the table may be far larger than the cache
    if (k + lookahead < suspects.size()) prefetch(table, suspects[k + lookahead].hash >> (64 - bits));
    const std::span<const GridPoint> own = polylines.points_of(polylines.list[suspects[k].polyline]);
    const std::uint64_t hash = suspects[k].hash;
    const auto check = static_cast<std::uint32_t>(hash >> 16);
    const auto is_copy_of = [&](Slot slot) {
      if (slot.check != check) return false;
      const std::span<const GridPoint> other = polylines.points_of(polylines.list[suspects[slot.suspect].polyline]);
      return std::equal(own.begin(), own.end(), other.begin(), other.end()) ||
             std::equal(own.begin(), own.end(), other.rbegin(), other.rend());
    };
    std::size_t at = hash >> (64 - bits);
    while (table[at].suspect != none && !is_copy_of(table[at])) at = (at + 1) & (table.size() - 1);
    if (table[at].suspect == none) table[at] = {k, check};
    suspects[k].first = table[at].suspect;
  }
}

/// The kept polyline takes over where the copy's path ends.
Copy merge_into(const Polyline& kept, const Polyline& copy, Polylines& polylines) {
  const std::span<const GridPoint> own = polylines.points_of(copy);
  const bool reversed = !std::equal(own.begin(), own.end(), &polylines.points[kept.first]);
  polylines.marks[kept.first].add(polylines.marks[reversed ? copy.last : copy.first]);
  polylines.marks[kept.last].add(polylines.marks[reversed ? copy.first : copy.last]);
  return {copy.source, kept.source, reversed};
}

/// Moves the points down over those of the polylines that are gone.
void close_up(Polylines& polylines) {
  std::uint32_t end = 0;
  for (Polyline& polyline : polylines.list) {
    const std::uint32_t first = end;
    for (std::uint32_t i = polyline.first; i <= polyline.last; ++i, ++end) {
      polylines.points[end] = polylines.points[i];
      polylines.parameters[end] = polylines.parameters[i];
      polylines.marks[end] = polylines.marks[i];
    }
    polyline.first = first;
    polyline.last = end - 1;
  }
  polylines.resize(end);
}

}  // namespace

std::vector<Copy> drop_copies(Polylines& polylines) {
  std::vector<Polyline>& list = polylines.list;
  Buffer<Suspect> suspects = find_suspects(polylines);
  find_firsts(polylines, suspects);
  std::vector<std::uint32_t> owners(suspects.size(), none);  // by the first of each set of copies
  for (const auto [hash, k, first] : suspects) {
    if (owners[first] == none || list[k].outranks(list[owners[first]])) owners[first] = k;
  }
  std::vector<Copy> copies;
  for (const auto [hash, k, first] : suspects) {
    if (owners[first] == k) continue;
    copies.push_back(merge_into(list[owners[first]], list[k], polylines));
    list[k].source = {};
  }
  if (copies.empty()) return copies;
  std::erase_if(list, [](const Polyline& polyline) { return !polyline.source; });
  if (4 * copies.size() > list.size()) close_up(polylines);  // a few gaps cost less than moving all
  return copies;
}

}  // namespace planeflow::geometry::map
