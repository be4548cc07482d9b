// From hashes to indices, in one flat array: a rerun does little else, and a table of linked nodes would dominate it.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "engine/support/hash.hpp"

namespace planeflow::engine {

class HashIndex {
 public:
  std::optional<std::uint32_t> find(const Hash& hash) const {
    const std::uint32_t index = slots_[slot_of(hash)].index;
    return index == none ? std::nullopt : std::optional(index);
  }

  /// Returns the hash's index, which is `index` unless it had one already.
  std::uint32_t add(const Hash& hash, std::uint32_t index) {
    if (4 * used_ >= 3 * slots_.size()) grow();
    Slot& slot = slots_[slot_of(hash)];
    if (slot.index == none) {
      slot = {hash, index};
      ++used_;
    }
    return slot.index;
  }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};
  struct Slot {
    Hash hash;
    std::uint32_t index = none;
  };

  /// The slot that has this hash, or the free one where it belongs. The size is a power of two, and some slot is free.
  std::size_t slot_of(const Hash& hash) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = hash.low & mask;
    while (slots_[at].index != none && slots_[at].hash != hash) at = (at + 1) & mask;
    return at;
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(4 * slots_.size()))) {
      if (slot.index != none) slots_[slot_of(slot.hash)] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::size_t used_ = 0;
};

}  // namespace planeflow::engine
