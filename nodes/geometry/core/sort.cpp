#include "nodes/geometry/core/sort.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <utility>

#include "nodes/geometry/core/buffer.hpp"
#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry {
namespace {

bool before(const Keyed& a, const Keyed& b) { return a.key != b.key ? a.key < b.key : a.item < b.item; }

/// Spreads the keys that occur over at most 2^bits buckets, in order.
struct Buckets {
  std::uint64_t least = UINT64_MAX;
  int shift = 0;

  Buckets(std::span<const Keyed> entries, int bits) {
    std::uint64_t greatest = 0;
    for (const Keyed& entry : entries) {
      least = std::min(least, entry.key);
      greatest = std::max(greatest, entry.key);
    }
    shift = std::max(0, static_cast<int>(std::bit_width(greatest - least)) - bits);
  }

  std::size_t operator()(const Keyed& entry) const { return (entry.key - least) >> shift; }
};

/// Sorts `from` into `to`, with about one bucket for each entry.
void sort_into(std::span<const Keyed> from, std::span<Keyed> to) {
  if (from.empty()) return;
  const int bits = static_cast<int>(std::bit_width(from.size()));
  const Buckets bucket(from, bits);
  std::vector<std::uint32_t> ends((std::size_t{1} << bits) + 1);
  for (const Keyed& entry : from) ++ends[bucket(entry) + 1];
  for (std::size_t i = 1; i < ends.size(); ++i) ends[i] += ends[i - 1];
  for (const Keyed& entry : from) to[ends[bucket(entry)]++] = entry;

  // Crowded buckets are sorted apart, which leaves little for an insertion sort of the whole.
  constexpr std::uint32_t crowd = 16;
  std::uint32_t begin = 0;
  for (const std::uint32_t end : ends) {
    if (end - begin > crowd) std::sort(to.begin() + begin, to.begin() + end, before);
    begin = end;
  }
  for (std::size_t i = 1; i < to.size(); ++i) {
    for (std::size_t j = i; j > 0 && before(to[j], to[j - 1]); --j) std::swap(to[j], to[j - 1]);
  }
}

}  // namespace

void sort_by_key(std::vector<Keyed>& entries) {
  constexpr std::size_t chunk = 1 << 15;  // fits the second-level cache
  if (entries.size() <= chunk) {
    const std::vector<Keyed> copy = entries;
    sort_into(copy, entries);
    return;
  }
  constexpr int bits = 8;
  constexpr std::size_t buckets = 1 << bits;
  const Buckets bucket(entries, bits);
  std::vector<std::array<std::uint32_t, buckets>> cursors((entries.size() + chunk - 1) / chunk);
  parallel_for(entries.size(), chunk, [&](std::size_t i) { ++cursors[i / chunk][bucket(entries[i])]; });
  std::array<std::uint32_t, buckets + 1> starts{};
  for (std::size_t b = 0; b < buckets; ++b) {
    starts[b + 1] = starts[b];
    for (auto& cursor : cursors) starts[b + 1] += std::exchange(cursor[b], starts[b + 1]);
  }
  Buffer<Keyed> spread(entries.size());
  parallel_for(entries.size(), chunk,
               [&](std::size_t i) { spread[cursors[i / chunk][bucket(entries[i])]++] = entries[i]; });
  parallel_for(buckets, 1, [&](std::size_t b) {
    const std::size_t size = starts[b + 1] - starts[b];
    sort_into(std::span(spread).subspan(starts[b], size), std::span(entries).subspan(starts[b], size));
  });
}

}  // namespace planeflow::geometry
