#include "nodes/geometry/core/sort.hpp"

#include <array>

#include "nodes/geometry/core/bucket_sort.hpp"
#include "nodes/geometry/core/buffer.hpp"
#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry {
namespace {

/// This many entries fit the second-level cache, and their positions 16 bits.
constexpr std::size_t cached_entries = 1 << 15;

constexpr auto key_of = [](const Keyed& entry) { return entry.key; };

void sort_into(std::span<const Keyed> from, std::span<Keyed> to) {
  bucket_sort(from, to, key_of,
              [](const Keyed& a, const Keyed& b) { return a.key != b.key ? a.key < b.key : a.item < b.item; });
}

/// Two entries that have a slot of a hash table to themselves are found without a branch; only the rest are sorted.
/// Leaves `from` in no order.
void group_into(std::span<Keyed> from, std::span<Keyed> to) {
  if (from.size() > cached_entries) return sort_into(from, to);
  struct Slot {
    std::uint16_t count = 0, sum = 0;  // of positions
  };
  const int bits = static_cast<int>(std::bit_width(from.size())) + 2;
  thread_local std::vector<Slot> scratch;
  scratch.assign(std::size_t{1} << bits, {});
  const auto slot_of = [&, table = scratch.data()](const Keyed& entry) -> Slot& {
    return table[entry.key * 0x9e3779b97f4a7c15 >> (64 - bits)];
  };
  for (std::uint32_t i = 0; i < from.size(); ++i) {
    Slot& slot = slot_of(from[i]);
    slot = {static_cast<std::uint16_t>(slot.count + 1), static_cast<std::uint16_t>(slot.sum + i)};
  }
  Buffer<std::uint32_t> firsts(from.size()), others(from.size());
  std::size_t pairs = 0, rest = 0;
  for (std::uint32_t i = 0; i < from.size(); ++i) {
    const Slot slot = slot_of(from[i]);
    firsts[pairs] = others[rest] = i;
    pairs += static_cast<std::size_t>(slot.count == 2) & static_cast<std::size_t>(i < slot.sum - i);
    rest += slot.count != 2 ? 1 : 0;
  }
  for (std::size_t k = 0; k < pairs; ++k) {
    to[2 * k] = from[firsts[k]];
    to[2 * k + 1] = from[slot_of(to[2 * k]).sum - firsts[k]];
  }
  for (std::size_t k = 0; k < rest; ++k) from[k] = from[others[k]];
  sort_into(from.first(rest), to.subspan(2 * pairs));
}

/// Spreads the entries over ranges of keys, keeping their order, and has each range put back by arrange(from, to).
void by_ranges(std::span<Keyed> entries, const std::function<void(std::span<Keyed>, std::span<Keyed>)>& arrange) {
  if (entries.size() <= cached_entries) {
    std::vector<Keyed> copy(entries.begin(), entries.end());
    return arrange(copy, entries);
  }
  constexpr int bits = 8;
  constexpr std::size_t buckets = 1 << bits;
  const Buckets bucket(entries, key_of, bits);
  std::vector<std::array<std::uint32_t, buckets>> cursors((entries.size() + cached_entries - 1) / cached_entries);
  parallel_for(entries.size(), cached_entries,
               [&](std::size_t i) { ++cursors[i / cached_entries][bucket(entries[i].key)]; });
  std::array<std::uint32_t, buckets + 1> starts{};
  for (std::size_t b = 0; b < buckets; ++b) {
    starts[b + 1] = starts[b];
    for (auto& cursor : cursors) starts[b + 1] += std::exchange(cursor[b], starts[b + 1]);
  }
  Buffer<Keyed> spread(entries.size());
  parallel_for(entries.size(), cached_entries,
               [&](std::size_t i) { spread[cursors[i / cached_entries][bucket(entries[i].key)]++] = entries[i]; });
  parallel_for(buckets, 1, [&](std::size_t b) {
    const std::size_t size = starts[b + 1] - starts[b];
    arrange(std::span(spread).subspan(starts[b], size), entries.subspan(starts[b], size));
  });
}

}  // namespace

void sort_by_key(std::span<Keyed> entries) { by_ranges(entries, sort_into); }

void group_by_key(std::span<Keyed> entries) { by_ranges(entries, group_into); }

std::vector<std::span<const Keyed>> runs_of_one_key(std::span<const Keyed> entries, std::size_t least) {
  std::vector<std::span<const Keyed>> runs;
  for (std::size_t first = 0, end = 0; first < entries.size(); first = end) {
    while (end < entries.size() && entries[end].key == entries[first].key) ++end;
    if (end - first >= least) runs.push_back(entries.subspan(first, end - first));
  }
  std::ranges::stable_sort(runs, std::greater(), [](std::span<const Keyed> run) { return run.size(); });
  return runs;
}

}  // namespace planeflow::geometry
