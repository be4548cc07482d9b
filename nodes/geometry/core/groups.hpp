// Items sorted into numbered groups, in one flat array.
#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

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

  std::span<T> operator[](Key key) { return std::span(items_).subspan(starts_[key.index], size_of(key)); }
  std::span<const T> operator[](Key key) const { return std::span(items_).subspan(starts_[key.index], size_of(key)); }

 private:
  std::size_t size_of(Key key) const { return starts_[key.index + 1] - starts_[key.index]; }

  std::vector<std::uint32_t> starts_;
  std::vector<T> items_;
};

}  // namespace planeflow::geometry
