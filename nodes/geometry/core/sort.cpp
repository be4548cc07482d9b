#include "nodes/geometry/core/sort.hpp"

#include <array>

#include "nodes/geometry/core/bucket_sort.hpp"
#include "nodes/geometry/core/buffer.hpp"
#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry {
namespace {

constexpr auto key_of = [](const Keyed& entry) { return entry.key; };

void sort_into(std::span<const Keyed> from, std::span<Keyed> to) {
  bucket_sort(from, to, key_of,
              [](const Keyed& a, const Keyed& b) { return a.key != b.key ? a.key < b.key : a.item < b.item; });
}

}  // namespace

void sort_by_key(std::span<Keyed> entries) {
  constexpr std::size_t chunk = 1 << 15;  // fits the second-level cache
  if (entries.size() <= chunk) {
    const std::vector<Keyed> copy(entries.begin(), entries.end());
    sort_into(copy, entries);
    return;
  }
  constexpr int bits = 8;
  constexpr std::size_t buckets = 1 << bits;
  const Buckets bucket(entries, key_of, bits);
  std::vector<std::array<std::uint32_t, buckets>> cursors((entries.size() + chunk - 1) / chunk);
  parallel_for(entries.size(), chunk, [&](std::size_t i) { ++cursors[i / chunk][bucket(entries[i].key)]; });
  std::array<std::uint32_t, buckets + 1> starts{};
  for (std::size_t b = 0; b < buckets; ++b) {
    starts[b + 1] = starts[b];
    for (auto& cursor : cursors) starts[b + 1] += std::exchange(cursor[b], starts[b + 1]);
  }
  Buffer<Keyed> spread(entries.size());
  parallel_for(entries.size(), chunk,
               [&](std::size_t i) { spread[cursors[i / chunk][bucket(entries[i].key)]++] = entries[i]; });
  parallel_for(buckets, 1, [&](std::size_t b) {
    const std::size_t size = starts[b + 1] - starts[b];
    sort_into(std::span(spread).subspan(starts[b], size), entries.subspan(starts[b], size));
  });
}

}  // namespace planeflow::geometry
