// Sorting what is spread fairly evenly over a range of integers, in linear time.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace planeflow::geometry {

/// Spreads the keys that occur over at most 2^bits buckets, in order.
struct Buckets {
  std::uint64_t least = UINT64_MAX;
  int shift = 0;

  /// There must be an item.
  Buckets(const auto& items, const auto& key, int bits) {
    std::uint64_t greatest = 0;
    for (const auto& item : items) {
      least = std::min<std::uint64_t>(least, key(item));
      greatest = std::max<std::uint64_t>(greatest, key(item));
    }
    shift = std::max(0, static_cast<int>(std::bit_width(greatest - least)) - bits);
  }

  std::size_t operator()(std::uint64_t key) const { return (key - least) >> shift; }
};

/// Sorts `from` into `to` by `before`, an order that agrees with that of key(item). Takes n log n at worst.
template <class T>
void bucket_sort(std::span<const T> from, std::span<T> to, const auto& key, const auto& before) {
  if (from.empty()) return;
  const int bits = static_cast<int>(std::bit_width(from.size())) + 1;
  const Buckets bucket(from, key, bits);
  thread_local std::vector<std::uint32_t> scratch;
  scratch.assign(std::size_t{1} << bits, 0);
  const std::span ends(scratch);
  std::uint32_t fullest = 0;
  for (const T& item : from) fullest = std::max(fullest, ++ends[bucket(key(item))]);
  std::uint32_t total = 0;
  for (std::uint32_t& count : ends) total += std::exchange(count, total);
  for (const T& item : from) to[ends[bucket(key(item))]++] = item;

  // Crowded buckets are sorted apart, which leaves little for an insertion sort of the whole.
  constexpr std::uint32_t crowd = 16;
  for (std::uint32_t i = 0, begin = 0; fullest > crowd && i < ends.size(); begin = ends[i++]) {
    if (ends[i] - begin > crowd) std::sort(to.begin() + begin, to.begin() + ends[i], before);
  }
  for (std::size_t i = 1; i < to.size(); ++i) {
    for (std::size_t j = i; j > 0 && before(to[j], to[j - 1]); --j) std::swap(to[j], to[j - 1]);
  }
}

}  // namespace planeflow::geometry
