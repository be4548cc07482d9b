// Indices that fit only their own array.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace planeflow::geometry {

/// An index into an IdVector of the same Tag, or none.
template <class Tag>
struct Id {
  static constexpr std::uint32_t none = UINT32_MAX;
  std::uint32_t index = none;

  constexpr Id() = default;
  constexpr explicit Id(std::size_t i) : index(static_cast<std::uint32_t>(i)) {}
  constexpr explicit operator bool() const { return index != none; }
  friend constexpr auto operator<=>(Id, Id) = default;
};

/// A vector that only `Index` can subscript.
template <class Index, class T, class Items = std::vector<T>>
struct IdVector {
  Items items;

  T& operator[](Index i) { return items[i.index]; }
  const T& operator[](Index i) const { return items[i.index]; }
  std::size_t size() const { return items.size(); }
  Index add(const T& item) {
    items.push_back(item);
    return Index(items.size() - 1);
  }
};

}  // namespace planeflow::geometry
