// Sorting by integer keys.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace planeflow::geometry {

struct Keyed {
  std::uint64_t key;
  std::uint32_t item;
};

/// Sorts by key, then item: one parallel radix pass on the keys' leading bits, then each bucket on its own.
void sort_by_key(std::span<Keyed> entries);

/// Puts the entries with equal keys next to each other, and near keys near. Entries must come in the order of their
/// items, which those with one key keep. It is faster than sorting where most keys occur twice.
void group_by_key(std::span<Keyed> entries);

/// Of entries that are sorted or grouped: each run of `least` or more with one key, the longest first.
std::vector<std::span<const Keyed>> runs_of_one_key(std::span<const Keyed> entries, std::size_t least);

}  // namespace planeflow::geometry
