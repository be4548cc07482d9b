// The spatial index: a static tree of boxes, packed along a Hilbert curve into flat arrays.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry {

/// Items are positions in the span that the tree was built from. Boxes are kept as floats, rounded outward, so a
/// search may report a few items too many, never one too few.
class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(std::span<const Box> boxes);

  const Box& bounds() const { return bounds_; }
  /// The items along the Hilbert curve. Work done in this order stays in the cache.
  std::span<const std::uint32_t> order() const { return items_; }

  /// Calls visit(item) for each item whose box meets `box`.
  template <class Visit>
  void search(const Box& box, const Visit& visit) const {
    search_from(0, box, visit);
  }

  /// As search(), among the items from position `first` of order() on. To meet each pair of overlapping boxes once,
  /// search with the box of order()[k] from k + 1.
  template <class Visit>
  void search_from(std::size_t first, const Box& box, const Visit& visit) const {
    search_from(first, box, visit, [](std::uint32_t, const Box&) { return true; });
  }

  /// The same, in the branches for which enters(branch, its box) holds.
  template <class Visit, class Enters>
  void search_from(std::size_t first, const Box& box, const Visit& visit, const Enters& enters) const {
    if (items_.empty() || !box.meets(bounds_)) return;
    const Rounded query = rounded(box);
    std::array<Slot, max_depth * fan> stack;
    std::size_t top = 0;
    stack[top++] = root();
    while (top > 0) {
      const Slot slot = stack[--top];
      for (unsigned hits = meeting(node(slot), query); hits != 0; hits &= hits - 1) {
        const std::uint32_t child = slot.index * fan + static_cast<std::uint32_t>(std::countr_zero(hits));
        if (child < first >> (fan_bits * slot.level)) continue;
        if (slot.level == 0) {
          visit(items_[child]);
        } else if (enters(levels_[slot.level - 1] + child, child_box(node(slot), child % fan))) {
          stack[top++] = {slot.level - 1, child};
        }
      }
    }
  }

  /// Branch and bound. bound(box) is a lower bound on the cost of all that lies in a box. visit(item) is called,
  /// cheapest boxes first, for each item whose bound is at most `limit`; it may lower `limit` as it goes.
  template <class Bound, class Visit>
  void search_best(const Bound& bound, const double& limit, const Visit& visit) const {
    search_best(bound, limit, visit, [](std::uint32_t) { return -infinity; });
  }

  /// The same, where branch_bound(branch) is another lower bound on the cost of all in a branch.
  template <class Bound, class Visit, class BranchBound>
  void search_best(const Bound& bound, const double& limit, const Visit& visit, const BranchBound& branch_bound) const {
    if (!items_.empty()) descend(root(), bound, limit, visit, branch_bound);
  }

  /// As search_best() with the squared distance from `p` as the cost, but faster: it works in the boxes' own floats.
  template <class Visit>
  void search_nearest(Point p, const double& limit, const Visit& visit) const {
    if (!items_.empty()) descend_nearest(root(), rounded(p), limit, visit);
  }

  /// A node below the root, which holds the positions `first` up to `end` of order().
  struct Branch {
    Box box;
    std::uint32_t first, end;
  };
  std::size_t branch_count() const { return nodes_.empty() ? 0 : nodes_.size() - 1; }
  Branch branch(std::uint32_t number) const;

 private:
  static constexpr std::uint32_t fan_bits = 3;
  static constexpr std::uint32_t fan = 1 << fan_bits;
  static constexpr std::size_t max_depth = 11;  // fan^11 > 2^32

  struct Rounded {
    float min_x, min_y, max_x, max_y;
  };
  /// The boxes of `fan` children side by side, for vector instructions. Unused places hold NaN, which meets nothing.
  struct Node {
    std::array<float, fan> min_x, min_y, max_x, max_y;
  };
  struct Slot {
    std::uint32_t level, index;
  };

  static unsigned meeting(const Node& node, const Rounded& query);
  Rounded rounded(const Box& box) const;
  std::array<float, 2> rounded(Point p) const;
  /// The children that may be within a squared distance, and how far each is.
  static unsigned within(const Node& node, std::array<float, 2> p, float limit, std::array<float, fan>& costs);
  /// Raised by more than the floats' error.
  float rounded_limit(double limit) const {
    return static_cast<float>(std::min(limit * (1 + 1e-6) / (scale_ * scale_), 1e38));
  }
  Box child_box(const Node& node, std::uint32_t child) const;
  Slot root() const { return {static_cast<std::uint32_t>(levels_.size() - 1), 0}; }
  const Node& node(Slot slot) const { return nodes_[levels_[slot.level] + slot.index]; }

  template <class Bound, class Visit, class BranchBound>
  void descend(Slot slot, const Bound& bound, const double& limit, const Visit& visit,
               const BranchBound& branch_bound) const {
    const Node& here = node(slot);
    std::array<double, fan> costs{};
    std::array<std::uint32_t, fan> children{};
    std::size_t count = 0;
    for (std::uint32_t child = 0; child < fan && !std::isnan(here.min_x[child]); ++child) {
      double cost = bound(child_box(here, child));
      if (slot.level > 0) cost = std::max(cost, branch_bound(levels_[slot.level - 1] + slot.index * fan + child));
      if (cost > limit || cost == infinity) continue;
      std::size_t at = count++;
      for (; at > 0 && costs[at - 1] > cost; --at) {
        costs[at] = costs[at - 1];
        children[at] = children[at - 1];
      }
      costs[at] = cost;
      children[at] = slot.index * fan + child;
    }
    for (std::size_t i = 0; i < count && costs[i] <= limit; ++i) {
      if (slot.level == 0) {
        visit(items_[children[i]]);
      } else {
        descend({slot.level - 1, children[i]}, bound, limit, visit, branch_bound);
      }
    }
  }

  template <class Visit>
  void descend_nearest(Slot slot, std::array<float, 2> p, const double& limit, const Visit& visit) const {
    std::array<float, fan> costs;
    for (unsigned hits = within(node(slot), p, rounded_limit(limit), costs); hits != 0;) {
      int best = std::countr_zero(hits);
      for (unsigned rest = hits & (hits - 1); rest != 0; rest &= rest - 1) {
        best = costs[std::countr_zero(rest)] < costs[best] ? std::countr_zero(rest) : best;
      }
      if (costs[best] > rounded_limit(limit)) return;
      hits ^= 1U << best;
      const std::uint32_t child = slot.index * fan + static_cast<std::uint32_t>(best);
      if (slot.level == 0) {
        visit(items_[child]);
      } else {
        descend_nearest({slot.level - 1, child}, p, limit, visit);
      }
    }
  }

  Box bounds_;
  Point origin_;      // floats are relative to it,
  double scale_ = 1;  // in units of this power of two, so that any drawing keeps 24 bits
  std::vector<std::uint32_t> items_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> levels_;  // each level's first node, from the leaves up
};

inline Box BoxTree::child_box(const Node& node, std::uint32_t child) const {
  return {origin_ + scale_ * Point{node.min_x[child], node.min_y[child]},
          origin_ + scale_ * Point{node.max_x[child], node.max_y[child]}};
}

}  // namespace planeflow::geometry
