// A part of an immutable value that is worked out when it is first asked for.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>

namespace planeflow::nodes {

/// Other threads wait meanwhile. `make` may run the loops of core/parallel.hpp, which take up no other work.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  explicit Lazy(T value) : value_(std::move(value)), is_made_(true) {}

  const T& get(const auto& make) const {
    if (is_made_) return *value_;
    const std::lock_guard lock(mutex_);
    if (!value_) value_ = make();
    is_made_ = true;
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<T> value_;
  mutable std::atomic<bool> is_made_ = false;
};

}  // namespace planeflow::nodes
