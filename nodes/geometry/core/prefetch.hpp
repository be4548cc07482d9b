// Asking for memory before it is needed. A miss costs as much as hundreds of instructions.
#pragma once

#include <algorithm>
#include <cstddef>

namespace planeflow::geometry {

/// Starts to fetch items[i], or the last if there are fewer. A function that does nothing but call this must be always
/// inlined too, or GCC drops it as having no effect.
[[gnu::always_inline]] inline void prefetch(const auto& items, std::size_t i) {
  __builtin_prefetch(items.data() + std::min(i, items.size() - 1));
}

}  // namespace planeflow::geometry
