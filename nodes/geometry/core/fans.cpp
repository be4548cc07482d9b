#include "nodes/geometry/core/fans.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/core/sorted_set.hpp"

namespace planeflow::geometry {
namespace {

constexpr std::size_t least_fan = 12;

/// In [0, π].
double slant_of(const Fans::Blade& blade) {
  const Point way = blade.tip - blade.hub;
  return way.y < 0 ? std::atan2(-way.y, -way.x) : std::atan2(std::abs(way.y), way.x);
}

/// The blades whose hubs hash alike, in sets that are large enough; the largest first.
std::vector<std::span<const Keyed>> crowds_among(std::span<const Fans::Blade> blades, std::vector<Keyed>& order) {
  order.resize(blades.size());
  for (std::uint32_t i = 0; i < blades.size(); ++i) {
    const auto mixed = [](double v) {
      return std::rotl(std::bit_cast<std::uint64_t>(v + 0.0), 32) * 0x9e3779b97f4a7c15;
    };
    order[i] = {(std::rotl(mixed(blades[i].hub.x), 29) + mixed(blades[i].hub.y)) * 0xd6e8feb86659fd93, i};
  }
  group_by_key(order);
  std::vector<std::span<const Keyed>> crowds;
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && order[end].key == order[first].key) ++end;
    if (end - first >= least_fan) crowds.emplace_back(&order[first], end - first);
  }
  std::ranges::stable_sort(crowds, std::greater(), [](std::span<const Keyed> crowd) { return crowd.size(); });
  return crowds;
}

}  // namespace

Fans::Fans(std::size_t item_count, std::span<const Blade> blades) {
  std::vector<Keyed> order;
  for (const std::span<const Keyed> crowd : crowds_among(blades, order)) {
    fans_.resize(item_count, Fan::none);
    const auto fan = static_cast<Fan>(blades_.size());
    std::vector<std::pair<double, std::uint32_t>> by_slant;
    for (const auto [key, i] : crowd) {
      if (blades[i].hub != blades[crowd.front().item].hub || fans_[blades[i].item] != Fan::none) continue;
      fans_[blades[i].item] = fan;
      by_slant.emplace_back(slant_of(blades[i]), i);
    }
    std::ranges::sort(by_slant);
    for (const auto& [slant, i] : by_slant) blades_.push_back(blades[i]);
  }
}

std::vector<Fans::Pair> Fans::close_pairs(double margin) const {
  std::vector<Pair> pairs;
  for (std::size_t first = 0, end = 0; first < blades_.size(); first = end) {
    while (end < blades_.size() && share(blades_[first].item, blades_[end].item)) ++end;
    const std::span<const Blade> fan(&blades_[first], end - first);
    for (std::size_t i = 0; i < fan.size(); ++i) {
      const auto is_close = [&](const Blade& other) {
        const Point way = fan[i].tip - fan[i].hub;
        return std::abs(cross(way, normalized(other.tip - other.hub))) <= 2 * margin + 0x1p-46 * norm(way);
      };
      for (const std::size_t step : {std::size_t{1}, fan.size() - 1}) {
        for (std::size_t k = (i + step) % fan.size(); k != i; k = (k + step) % fan.size()) {
          pairs.push_back({std::min(fan[i].item, fan[k].item), std::max(fan[i].item, fan[k].item)});
          if (!is_close(fan[k])) break;
        }
      }
      check_count(static_cast<double>(pairs.size()) / 4, "pairs of segments that lie on each other", "draw fewer");
    }
  }
  return sorted_set(std::move(pairs));
}

}  // namespace planeflow::geometry
