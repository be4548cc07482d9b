#include "nodes/geometry/map/insert/noding/copies.hpp"

#include <bit>

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::map {
namespace {

constexpr std::uint32_t none = UINT32_MAX;

std::span<const GridPoint> points_of(const Polylines& polylines, const Polyline& polyline) {
  return std::span(polylines.points).subspan(polyline.first, polyline.last - polyline.first + 1);
}

/// Of the ends and the middle, and the same for the reverse. Its high bits are the good ones.
std::uint64_t hash_of(std::span<const GridPoint> points) {
  const auto mixed = [](GridPoint p) {
    const std::uint64_t product = row_major_key(p) * 0x9e3779b97f4a7c15;
    return (product ^ product >> 32) * 0xd6e8feb86659fd93;
  };
  return mixed(points.front()) + mixed(points.back()) +
         2 * (mixed(points[points.size() / 2]) + mixed(points[(points.size() - 1) / 2]));
}

/// For each polyline, the first that has its points: most often itself.
std::vector<std::uint32_t> find_firsts(const Polylines& polylines) {
  struct Slot {
    std::uint32_t polyline = none, check = 0;
  };
  const auto bits = static_cast<int>(std::bit_width(polylines.list.size() * 3 / 2 + 1));
  std::vector<Slot> table(std::size_t{1} << bits);
  std::vector<std::uint32_t> firsts(polylines.list.size());
  Buffer<std::uint64_t> hashes(firsts.size());
  parallel_for(hashes.size(), 4096,
               [&](std::size_t k) { hashes[k] = hash_of(points_of(polylines, polylines.list[k])); });
  for (std::uint32_t k = 0; k < firsts.size(); ++k) {
    constexpr std::size_t lookahead = 16;  // the table is far larger than the cache
    if (k + lookahead < hashes.size()) __builtin_prefetch(&table[hashes[k + lookahead] >> (64 - bits)]);
    const std::span<const GridPoint> own = points_of(polylines, polylines.list[k]);
    const std::uint64_t hash = hashes[k];
    const auto check = static_cast<std::uint32_t>(hash >> 16);
    const auto is_copy_of = [&](Slot slot) {
      if (slot.check != check) return false;
      const std::span<const GridPoint> other = points_of(polylines, polylines.list[slot.polyline]);
      return std::equal(own.begin(), own.end(), other.begin(), other.end()) ||
             std::equal(own.begin(), own.end(), other.rbegin(), other.rend());
    };
    std::size_t at = hash >> (64 - bits);
    while (table[at].polyline != none && !is_copy_of(table[at])) at = (at + 1) & (table.size() - 1);
    if (table[at].polyline == none) table[at] = {k, check};
    firsts[k] = table[at].polyline;
  }
  return firsts;
}

/// The kept polyline takes over where the copy's path ends.
Copy merge_into(const Polyline& kept, const Polyline& copy, Polylines& polylines) {
  const std::span<const GridPoint> own = points_of(polylines, copy);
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
  const std::vector<std::uint32_t> firsts = find_firsts(polylines);
  std::vector<std::uint32_t> owners = firsts;  // by the first of each set of copies
  for (std::uint32_t k = 0; k < list.size(); ++k) {
    if (list[k].outranks(list[owners[firsts[k]]])) owners[firsts[k]] = k;
  }
  std::vector<Copy> copies;
  for (std::uint32_t k = 0; k < list.size(); ++k) {
    if (const std::uint32_t owner = owners[firsts[k]]; owner != k)
      copies.push_back(merge_into(list[owner], list[k], polylines));
  }
  if (copies.empty()) return copies;
  std::size_t kept = 0;
  for (std::uint32_t k = 0; k < list.size(); ++k) {
    if (owners[firsts[k]] == k) list[kept++] = list[k];
  }
  list.resize(kept);
  close_up(polylines);
  return copies;
}

}  // namespace planeflow::geometry::map
