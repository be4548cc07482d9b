// Segments that share a point, as the spokes of a wheel do. Searches skip their pairs, which all meet there alike.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry {

enum class Fan : std::uint32_t { none = UINT32_MAX };

class Fans {
 public:
  /// A point of a segment that may be a fan's hub, and the nearest end that is not there.
  struct Blade {
    Point hub, tip;
    std::uint32_t item;
    std::uint32_t name = UINT32_MAX;  ///< Of a hub that doubles do not give exactly. A fan's blades agree in it.
  };
  using Pair = std::array<std::uint32_t, 2>;

  /// Fans of a dozen items or more. An item with two blades is in one fan at most, and one whose tip is within `margin`
  /// of many others' lines is in none.
  Fans(std::size_t item_count, std::span<const Blade> blades, double margin);

  bool empty() const { return fans_.empty(); }
  Fan of(std::uint32_t item) const { return item < fans_.size() ? fans_[item] : Fan::none; }
  bool share(std::uint32_t item, std::uint32_t other) const { return of(item) != Fan::none && of(item) == of(other); }

  /// Of the pairs in a fan, once each and the lower item first: those where a tip may be within the margin of the
  /// other's line, and enough others to join all its items. There are few to an item.
  std::span<const Pair> close_pairs() const { return close_pairs_; }

 private:
  std::vector<Fan> fans_;  // by item
  std::vector<Pair> close_pairs_;
};

}  // namespace planeflow::geometry
