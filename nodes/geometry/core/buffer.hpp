// A vector that does not clear what it grows by.
#pragma once

#include <memory>
#include <type_traits>
#include <vector>

namespace planeflow::geometry {

template <class T>
struct NonClearingAllocator : std::allocator<T> {
  NonClearingAllocator() = default;
  template <class U>
  NonClearingAllocator(const NonClearingAllocator<U>& /*other*/) {}

  template <class U>
    requires std::is_trivially_copyable_v<U>
  void construct(U* /*place*/) {}
};

/// For large arrays that a parallel loop is about to fill: clearing them first would be a pass on one thread.
template <class T>
using Buffer = std::vector<T, NonClearingAllocator<T>>;

}  // namespace planeflow::geometry
