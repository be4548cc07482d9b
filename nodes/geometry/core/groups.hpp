// Items sorted into numbered groups, in one flat array.
#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry {

/// `Key` is an Id. Within a group, items keep the order in which they were listed.
template <class Key, class T>
class Groups {
 public:
  /// list(add) calls add(key, item) for each item. It is called twice: to count, and to fill in.
  template <class List>
  Groups(std::size_t groups, const List& list) : starts_(groups + 2) {
    // Counts are shifted by two and cursors by one, so that filling in leaves each group's start in its own place.
    list([&](Key key, const T&) { ++starts_[key.index + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    items_.resize(starts_.back());
    list([&](Key key, const T& item) { items_[starts_[key.index + 1]++] = item; });
  }

  /// The same for a list in parts, which list(part, add) goes through side by side. Each part costs a count for each
  /// group.
  template <class List>
  Groups(std::size_t groups, std::size_t parts, const List& list) : starts_(groups + 1) {
    std::vector<std::vector<std::uint32_t>> cursors(parts, std::vector<std::uint32_t>(groups));
    parallel_for(parts, 1,
                 [&](std::size_t part) { list(part, [&](Key key, const T&) { ++cursors[part][key.index]; }); });
    for (std::size_t group = 0; group < groups; ++group) {
      starts_[group + 1] = starts_[group];
      for (auto& cursor : cursors) starts_[group + 1] += std::exchange(cursor[group], starts_[group + 1]);
    }
    items_.resize(starts_.back());
    parallel_for(parts, 1, [&](std::size_t part) {
      list(part, [&](Key key, const T& item) { items_[cursors[part][key.index]++] = item; });
    });
  }

  std::span<T> operator[](Key key) { return std::span(items_).subspan(starts_[key.index], size_of(key)); }
  std::span<const T> operator[](Key key) const { return std::span(items_).subspan(starts_[key.index], size_of(key)); }

 private:
  std::size_t size_of(Key key) const { return starts_[key.index + 1] - starts_[key.index]; }

  std::vector<std::uint32_t> starts_;
  Buffer<T> items_;
};

}  // namespace planeflow::geometry
