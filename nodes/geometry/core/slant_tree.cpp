#include "nodes/geometry/core/slant_tree.hpp"

#include <numeric>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"

namespace planeflow::geometry {
namespace {

/// A branch is crowded if the boxes of its items cover its own this many times over.
constexpr double crowding = 3;

/// A slab that is wider than this share of its branch's box is not worth testing.
constexpr double widest_slab = 0.5;

double area(const Box& box) { return box.width() * box.height(); }

}  // namespace

std::vector<std::uint32_t> SlantTree::survey(std::span<const Box> boxes) {
  const std::span<const std::uint32_t> order = tree_.order();
  std::vector<double> area_before(tree_.leaf_count() + 1), widest(tree_.leaf_count());
  parallel_for(order.size(), 512 * BoxTree::leaf_size, [&](std::size_t i) {
    prefetch(boxes, order[std::min(i + 16, order.size() - 1)]);
    const Box& box = boxes[order[i]];
    const std::size_t leaf = i / BoxTree::leaf_size;
    area_before[leaf + 1] += area(box);
    widest[leaf] = std::max(widest[leaf], std::min(box.width(), box.height()));
  });
  std::partial_sum(area_before.begin(), area_before.end(), area_before.begin());
  std::vector<std::uint32_t> crowded;
  for (std::uint32_t number = 0; number < tree_.branch_count(); ++number) {
    const auto [box, first, end] = tree_.branch(number);
    usual_size_ += box.size();
    const double covered = area_before[(end - 1) / BoxTree::leaf_size + 1] - area_before[first / BoxTree::leaf_size];
    if (covered > crowding * area(box)) crowded.push_back(number);
  }
  usual_size_ /= static_cast<double>(std::max<std::size_t>(tree_.branch_count(), 1));
  is_compact_.resize(widest.size());
  std::ranges::transform(widest, is_compact_.begin(), [&](double width) { return width <= usual_size_; });
  return crowded;
}

SlantTree::BowTie SlantTree::bow_tie_around(std::span<const Capsule> items, const Capsule& right, const Capsule& left,
                                            Point axis) {
  const auto normal_of = [&](const Capsule& item) {
    return std::copysign(1.0, dot(axis, item.b - item.a)) * Slab::along(item).normal;
  };
  const Point u = right.b - right.a, v = left.b - left.a;
  if (cross(u, v) == 0) return {};
  BowTie tie{right.a + cross(left.a - right.a, v) / cross(u, v) * u, {normal_of(right), normal_of(left)}, 0};
  for (const Capsule& item : items) {
    if (dot(axis, item.b - item.a) == 0) return {};
    const double miss = std::abs(dot(normal_of(item), tie.waist - item.a));
    tie.radius = std::max(
        tie.radius, miss + item.radius + Slab::rounding(item.a) + Slab::rounding(item.b) + Slab::rounding(tie.waist));
  }
  return tie;
}

SlantTree::Slabs SlantTree::slabs_around(std::span<const Capsule> items, const Box& box) {
  const auto along = [&](const Capsule& guide) {
    Slab slab = Slab::along(guide);
    for (const Capsule& item : items) slab.add(item);
    return slab;
  };
  const Capsule& longest =
      *std::ranges::max_element(items, {}, [](const Capsule& s) { return dot(s.b - s.a, s.b - s.a); });
  Slab slab = Slab::along(longest);
  for (const double widest = widest_slab * slab.width_of(box); const Capsule& item : items) {
    slab.add(item);
    if (slab.high - slab.low >= widest) return {};
  }
  const auto converges = [&](const Capsule& item) {
    const auto is_near_longest = [&](Point p) {
      return longest.may_meet({p, p, item.radius + (slab.high - slab.low) / 16});
    };
    return is_near_longest(item.a) || is_near_longest(item.b);
  };
  const bool is_fan = std::ranges::all_of(items, converges);
  if (!is_fan && !items.front().may_meet(items.back())) return {{slab}, 1};
  const auto slope = [axis = longest.b - longest.a](const Capsule& item) {
    return dot(axis, item.b - item.a) != 0 ? cross(axis, item.b - item.a) / dot(axis, item.b - item.a) : 0;
  };
  const auto [right, left] = std::ranges::minmax_element(items, {}, slope);
  if (is_fan) return {{along(*right), along(*left)}, 2};
  const BowTie tie = bow_tie_around(items, *right, *left, longest.b - longest.a);
  return {{slab}, 1, tie.radius < (slab.high - slab.low) / 16 ? std::make_unique<const BowTie>(tie) : nullptr};
}

SlantTree::SlantTree(std::span<const Box> boxes, const std::function<Capsule(std::uint32_t)>& capsule) : tree_(boxes) {
  const std::span<const std::uint32_t> order = tree_.order();
  const std::vector<std::uint32_t> crowded = survey(boxes);
  if (crowded.empty()) return;

  std::vector<std::uint8_t> is_needed(order.size());
  for (const std::uint32_t number : crowded) {
    const BoxTree::Branch branch = tree_.branch(number);
    std::fill(is_needed.begin() + branch.first, is_needed.begin() + branch.end, 1);
  }
  // Asked in the order of the items, which is that of their data.
  constexpr std::uint32_t nowhere = UINT32_MAX;
  std::vector<std::uint32_t> positions(boxes.size(), nowhere);
  for (std::uint32_t i = 0; i < order.size(); ++i) positions[order[i]] = is_needed[i] != 0 ? i : nowhere;
  Buffer<Capsule> capsules(order.size());
  parallel_for(boxes.size(), 1024, [&](std::size_t item) {
    prefetch(capsules, positions[std::min(item + 16, boxes.size() - 1)]);
    if (positions[item] != nowhere) capsules[positions[item]] = capsule(static_cast<std::uint32_t>(item));
  });
  slabs_.resize(tree_.branch_count());
  parallel_for(crowded.size(), 64, [&](std::size_t k) {
    const auto [box, first, end] = tree_.branch(crowded[k]);
    slabs_[crowded[k]] = slabs_around(std::span(capsules).subspan(first, end - first), box);
    if (slabs_[crowded[k]].count > 0 && crowded[k] < is_compact_.size()) is_compact_[crowded[k]] = 0;
  });
}

}  // namespace planeflow::geometry
