// The edges of a map as its users count them, in order.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// The bounded edges from vertex to vertex, in the order and direction in which their curves were drawn.
class Chains {
 public:
  explicit Chains(const Subdivision& map);

  std::size_t size() const { return starts_.size() - 1; }
  std::span<const HalfEdgeId> operator[](std::size_t i) const {
    return std::span(halves_).subspan(starts_[i], starts_[i + 1] - starts_[i]);
  }
  /// Of the chain that a living edge is part of; nothing if that is unbounded.
  std::optional<std::uint32_t> position(EdgeId edge) const {
    return positions_[edge.index] < unbounded ? std::optional(positions_[edge.index]) : std::nullopt;
  }

 private:
  static constexpr std::uint32_t unseen = UINT32_MAX, unbounded = unseen - 1;

  std::vector<HalfEdgeId> halves_;
  std::vector<std::uint32_t> starts_{0};
  std::vector<std::uint32_t> positions_;
};

}  // namespace planeflow::geometry::map
