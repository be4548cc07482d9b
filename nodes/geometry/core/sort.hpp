// Sorting by integer keys.
#pragma once

#include <cstdint>
#include <span>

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

}  // namespace planeflow::geometry
