#include "nodes/geometry/core/fans.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/core/sorted_set.hpp"

namespace planeflow::geometry {
namespace {

constexpr std::size_t least_fan = 12;
constexpr std::ptrdiff_t most_close = 8;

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
    order[i] = {(std::rotl(mixed(blades[i].hub.x), 29) + mixed(blades[i].hub.y) + blades[i].name) * 0xd6e8feb86659fd93,
                i};
  }
  group_by_key(order);
  return runs_of_one_key(order, least_fan);
}

/// The blade this many places on in a fan that is in order of slant, or back if `steps` is negative.
const Fans::Blade& neighbor(std::span<const Fans::Blade> fan, std::size_t i, std::ptrdiff_t steps) {
  return fan[(i + fan.size() + steps) % fan.size()];
}

/// How many blades in a row, on one side of blade i, may have its tip within `margin` of their lines; up to
/// `most_close`.
std::ptrdiff_t count_close(std::span<const Fans::Blade> fan, std::size_t i, int side, double margin) {
  const Point way = fan[i].tip - fan[i].hub;
  const auto is_close = [&](const Fans::Blade& other) {
    return std::abs(cross(way, normalized(other.tip - other.hub))) <= 2 * margin + 0x1p-46 * norm(way);
  };
  std::ptrdiff_t count = 0;
  while (count < std::min(most_close, std::ssize(fan) - 1) && is_close(neighbor(fan, i, side * (count + 1)))) ++count;
  return count;
}

/// In order of slant, without the blades that are close to many.
std::vector<Fans::Blade> spread_out(std::span<const Fans::Blade> blades, double margin) {
  std::vector<std::pair<double, std::size_t>> by_slant(blades.size());
  for (std::size_t i = 0; i < blades.size(); ++i) by_slant[i] = {slant_of(blades[i]), i};
  std::ranges::sort(by_slant);
  std::vector<Fans::Blade> all, kept;
  for (const auto& [slant, i] : by_slant) all.push_back(blades[i]);
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (std::max(count_close(all, i, -1, margin), count_close(all, i, 1, margin)) < most_close) kept.push_back(all[i]);
  }
  return kept;
}

}  // namespace

Fans::Fans(std::size_t item_count, std::span<const Blade> blades, double margin) {
  std::vector<Keyed> order;
  std::uint32_t fan_count = 0;
  for (const std::span<const Keyed> crowd : crowds_among(blades, order)) {
    std::vector<Blade> fan;
    for (const auto [key, i] : crowd) {
      const Blade& first = blades[crowd.front().item];
      if (blades[i].hub == first.hub && blades[i].name == first.name && of(blades[i].item) == Fan::none)
        fan.push_back(blades[i]);
    }
    fan = spread_out(fan, margin);
    if (fan.size() < 2) continue;
    fans_.resize(item_count, Fan::none);
    for (std::size_t i = 0; i < fan.size(); ++i) {
      fans_[fan[i].item] = Fan{fan_count};
      const std::ptrdiff_t last = std::max<std::ptrdiff_t>(1, count_close(fan, i, 1, margin));
      for (std::ptrdiff_t steps = -count_close(fan, i, -1, margin); steps <= last; ++steps) {
        const auto [low, high] = std::minmax(fan[i].item, neighbor(fan, i, steps).item);
        if (low != high) close_pairs_.push_back({low, high});
      }
    }
    ++fan_count;
  }
  close_pairs_ = sorted_set(std::move(close_pairs_));
}

}  // namespace planeflow::geometry
