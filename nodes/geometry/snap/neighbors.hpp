// Which curves come near each other, at a cost that follows the answer: also for rings, spokes and lines through one
// point, whose boxes and hulls all overlap.
#pragma once

#include <functional>
#include <optional>

#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

struct NeighborQuery {
  std::int64_t margin = 0;  ///< In x and y.
  /// This many fragments, the last ones, need not be paired with each other.
  std::size_t settled = 0;
  /// A pixel in which two parts of fragments meet. If it is given, pixels where many meet may become hubs.
  std::function<std::optional<Pixel>(const Fragment&, const Fragment&)> meeting;
};

struct Neighbors {
  /// In order, the lower index first. Among them are all pairs that come within the margin, other than in a hub or
  /// where two urcurves part at an angle from a common end.
  std::vector<std::array<std::uint32_t, 2>> pairs;
  std::vector<Pixel> hubs;
};

Neighbors find_neighbors(std::span<const Fragment> fragments, const NeighborQuery& query);

}  // namespace planeflow::geometry::snap
