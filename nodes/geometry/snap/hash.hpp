// Hashes, and lots that fall alike in every run.
#pragma once

#include <bit>
#include <cstdint>

namespace planeflow::geometry::snap {

constexpr std::uint64_t mixed(std::uint64_t hash, std::uint64_t value) {
  return (std::rotl(hash, 23) + value) * 0x9e3779b97f4a7c15;
}

/// The count must be below 2^32.
constexpr std::uint64_t draw_below(std::uint64_t count, std::uint64_t& lot) {
  lot = mixed(lot, 1);
  return (lot >> 32) * count >> 32;
}

}  // namespace planeflow::geometry::snap
