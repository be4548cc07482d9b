// The spatial index: a static tree of boxes, packed along a Hilbert curve into flat arrays.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "nodes/geometry/core/lanes.hpp"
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

  /// Whether search() would find anything.
  bool meets(const Box& box) const { return !items_.empty() && box.meets(bounds_) && meets(root(), rounded(box)); }

  /// Calls visit(item) for each item whose box meets `box`.
  template <class Visit>
  void search(const Box& box, const Visit& visit) const {
    search_from(0, box, visit);
  }

  /// As search(), among the items from position `first` of order() on. To meet each pair of overlapping boxes once,
  /// search with the box of order()[k] from k + 1.
  template <class Visit>
  void search_from(std::size_t first, const Box& box, const Visit& visit) const {
    search_from(first, box, visit, [](std::uint32_t, const auto&) { return true; });
  }

  /// The same, in the branches for which enters(branch, box_of) holds; box_of() gives the branch's box.
  template <class Visit, class Enters>
  void search_from(std::size_t first, const Box& box, const Visit& visit, const Enters& enters) const {
    search_by_leaf(first, box, [&](std::uint32_t leaf, unsigned hits) { for_each_in(leaf, hits, visit); }, enters);
  }

  /// The items lie in leaves of this many, by order(). A leaf's number is that of its branch.
  static constexpr std::uint32_t leaf_size = 8;
  std::size_t leaf_count() const { return (items_.size() + leaf_size - 1) / leaf_size; }

  /// Calls visit(item) for the items of a leaf that have a bit in `hits`.
  template <class Visit>
  void for_each_in(std::uint32_t leaf, unsigned hits, const Visit& visit) const {
    for (; hits != 0; hits &= hits - 1) visit(items_[leaf * fan + static_cast<std::uint32_t>(std::countr_zero(hits))]);
  }

  /// As search_from(), but calls visit(leaf, hits), with a bit for each item that it finds there; perhaps with none.
  template <class Visit, class Enters>
  void search_by_leaf(std::size_t first, const Box& box, const Visit& visit, const Enters& enters) const {
    if (first >= items_.size() || !box.meets(bounds_)) return;
    const Rounded query = rounded(box);
    search_leaves(first, query, enters, [&](std::uint32_t leaf) {
      visit(leaf, meeting(nodes_[leaf], query) & late_enough({0, leaf}, first));
    });
  }

  /// As search_by_leaf() for up to leaf_size boxes, with the position of each: visit(i, leaf, hits). That is several
  /// times as fast as a search for each, unless the box around them all is mostly empty.
  template <class Visit, class Enters>
  void search_together(std::span<const Box> boxes, const Visit& visit, const Enters& enters) const {
    if (items_.empty()) return;
    Node group{};
    const Rounded all = pack(group, boxes.size(), [&](std::size_t i) { return rounded(boxes[i]); });
    search_leaves(0, all, enters, [&](std::uint32_t leaf) { search_in(leaf, group, visit); });
  }

  /// The same for the boxes of a leaf's items, grown by `margin`. Each finds only the items after its own.
  template <class Visit, class Enters>
  void search_after_leaf(std::uint32_t own, double margin, const Visit& visit, const Enters& enters) const {
    const auto slack = static_cast<float>(std::min(margin / scale_, 1.0) + 0x1p-22);
    const auto grown = [slack](Rounded box) {
      return Rounded{box.min_x - slack, box.min_y - slack, box.max_x + slack, box.max_y + slack};
    };
    Node group{};
    const Rounded all = pack(group, std::min<std::size_t>(fan, items_.size() - std::size_t{own} * fan),
                             [&](std::size_t i) { return grown(child_of(nodes_[own], i)); });
    search_in(own, group, [&](std::uint32_t i, std::uint32_t leaf, unsigned hits) { visit(i, leaf, hits & ~1U << i); });
    if (own + 1 == leaf_count()) return;
    search_leaves(std::size_t{own + 1} * fan, all, enters, [&](std::uint32_t leaf) { search_in(leaf, group, visit); });
  }

  /// Branch and bound. bound(box) is a lower bound on the cost of all that lies in a box. visit(item) is called,
  /// cheapest boxes first, for each item whose bound is at most `limit`; it may lower `limit` as it goes.
  template <class Bound, class Visit>
  void search_best(const Bound& bound, const double& limit, const Visit& visit) const {
    search_best(bound, limit, visit, [](std::uint32_t) { return -infinity; });
  }

  /// The same, where branch_bound(branch) is another lower bound for a branch.
  template <class Bound, class Visit, class BranchBound>
  void search_best(const Bound& bound, const double& limit, const Visit& visit, const BranchBound& branch_bound) const {
    if (!items_.empty()) descend(root(), bound, limit, visit, branch_bound);
  }

  /// The same among the items that meet `box`. It takes the cheapest of all that it has seen, so a branch whose items
  /// never lower the limit is not searched to its end.
  template <class Bound, class Visit, class BranchBound>
  void search_best_in(const Box& box, const Bound& bound, const double& limit, const Visit& visit,
                      const BranchBound& branch_bound) const {
    struct Pending {
      double cost;
      std::uint32_t height, index;  // an item's height is 0
    };
    const auto is_later = [](const Pending& a, const Pending& b) {
      return std::pair(a.cost, a.height) > std::pair(b.cost, b.height);
    };
    if (items_.empty()) return;
    const Rounded query = rounded(box);
    std::vector<Pending> heap;
    heap.reserve(4 * fan);
    for (heap.push_back({-infinity, root().level + 1, 0}); !heap.empty() && heap.front().cost <= limit;) {
      std::ranges::pop_heap(heap, is_later);
      const auto [least, height, index] = heap.back();
      heap.pop_back();
      if (height == 0) {
        visit(items_[index]);
        continue;
      }
      const Node& here = node({height - 1, index});
      for (unsigned hits = meeting(here, query); hits != 0; hits &= hits - 1) {
        const std::uint32_t child = index * fan + static_cast<std::uint32_t>(std::countr_zero(hits));
        double cost = std::max(least, bound(child_box(here, child % fan)));
        if (height > 1) cost = std::max(cost, branch_bound(levels_[height - 2] + child));
        if (cost > limit || cost == infinity) continue;
        heap.push_back({cost, height - 1, child});
        std::ranges::push_heap(heap, is_later);
      }
    }
  }

  /// As search_best() with the squared distance from `p` as the cost, but faster: it works in the boxes' own floats.
  template <class Visit, class BranchBound>
  void search_nearest(Point p, const double& limit, const Visit& visit, const BranchBound& branch_bound) const {
    if (!items_.empty()) descend_nearest(root(), rounded(p), limit, visit, branch_bound);
  }

  /// A node below the root, which holds the positions `first` up to `end` of order().
  struct Branch {
    Box box;
    std::uint32_t first, end;
  };
  std::size_t branch_count() const { return nodes_.empty() ? 0 : nodes_.size() - 1; }
  Branch branch(std::uint32_t number) const;

  /// By branch: the mark_of(item) that all its items have, or Mark::none.
  template <class MarkOf, class Mark = std::invoke_result_t<MarkOf, std::uint32_t>>
  std::vector<Mark> common_marks(const MarkOf& mark_of) const {
    std::vector<Mark> marks(items_.size()), common(branch_count());
    std::ranges::transform(items_, marks.begin(), mark_of);
    for (std::uint32_t number = 0; number < common.size(); ++number) {
      const auto [box, first, end] = branch(number);
      const auto own = std::span(marks).subspan(first, end - first);
      common[number] = std::ranges::count(own, own.front()) == std::ssize(own) ? own.front() : Mark::none;
    }
    return common;
  }

 private:
  static constexpr std::uint32_t fan_bits = 3;
  static constexpr std::uint32_t fan = 1 << fan_bits;
  static_assert(fan == leaf_size);
  static constexpr std::size_t max_depth = 11;  // fan^11 > 2^32

  struct Rounded {
    float min_x, min_y, max_x, max_y;
  };
  static constexpr Rounded everything{-1, -1, 2, 2};
  /// The boxes of `fan` children side by side, for vector instructions. Unused places hold NaN, which meets nothing.
  struct Node {
    std::array<float, fan> min_x, min_y, max_x, max_y;
  };
  struct Slot {
    std::uint32_t level, index;
  };

  static Rounded child_of(const Node& node, std::size_t i) {
    return {node.min_x[i], node.min_y[i], node.max_x[i], node.max_y[i]};
  }

  /// Packs child(0) to child(count - 1) into a node, and returns the box around them.
  static Rounded pack(Node& node, std::size_t count, const auto& child) {
    node.min_x.fill(std::numeric_limits<float>::quiet_NaN());
    Rounded all{everything.max_x, everything.max_y, everything.min_x, everything.min_y};
    for (std::size_t i = 0; i < count; ++i) {
      const Rounded box = child(i);
      node.min_x[i] = box.min_x;
      node.min_y[i] = box.min_y;
      node.max_x[i] = box.max_x;
      node.max_y[i] = box.max_y;
      all = {std::min(all.min_x, box.min_x), std::min(all.min_y, box.min_y), std::max(all.max_x, box.max_x),
             std::max(all.max_y, box.max_y)};
    }
    return all;
  }

  /// Packs child(0) to child(count - 1) into a new level, and returns the boxes of its nodes.
  std::vector<Rounded> add_level(std::size_t count, const auto& child);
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

  /// A bit for each child of a node, from the one that holds position `first` on.
  static unsigned late_enough(Slot slot, std::size_t first) {
    const std::size_t least = first >> (fan_bits * slot.level), eldest = std::size_t{slot.index} * fan;
    return ~0U << (least - std::min(least, eldest));
  }

  template <class Visit>
  void search_in(std::uint32_t leaf, const Node& group, const Visit& visit) const {
    const Rounded box = levels_.size() > 1 ? child_of(node({1, leaf / fan}), leaf % fan) : everything;
    for (unsigned near = meeting(group, box); near != 0; near &= near - 1) {
      const auto i = static_cast<std::uint32_t>(std::countr_zero(near));
      visit(i, leaf, meeting(nodes_[leaf], child_of(group, i)));
    }
  }

  template <class Enters, class Visit>
  void search_leaves(std::size_t first, const Rounded& query, const Enters& enters, const Visit& visit) const {
    std::array<Slot, max_depth * fan> stack;
    std::size_t top = 0;
    stack[top++] = root();
    while (top > 0) {
      const Slot slot = stack[--top];
      if (slot.level == 0) {
        visit(slot.index);
        continue;
      }
      for (unsigned hits = meeting(node(slot), query) & late_enough(slot, first); hits != 0; hits &= hits - 1) {
        const std::uint32_t child = slot.index * fan + static_cast<std::uint32_t>(std::countr_zero(hits));
        if (enters(levels_[slot.level - 1] + child, [&] { return child_box(node(slot), child % fan); }))
          stack[top++] = {slot.level - 1, child};
      }
    }
  }

  bool meets(Slot slot, const Rounded& query) const {
    for (unsigned hits = meeting(node(slot), query); hits != 0; hits &= hits - 1) {
      if (slot.level == 0 || meets({slot.level - 1, slot.index * fan + std::countr_zero(hits)}, query)) return true;
    }
    return false;
  }

  template <class Bound, class Visit, class BranchBound>
  void descend(Slot slot, const Bound& bound, const double& limit, const Visit& visit,
               const BranchBound& branch_bound) const {
    const Node& here = node(slot);
    std::array<double, fan> costs{};
    std::array<std::uint32_t, fan> children{};
    std::size_t count = 0;
    for (unsigned hits = meeting(here, everything); hits != 0; hits &= hits - 1) {
      const auto child = static_cast<std::uint32_t>(std::countr_zero(hits));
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

  template <class Visit, class BranchBound>
  void descend_nearest(Slot slot, std::array<float, 2> p, const double& limit, const Visit& visit,
                       const BranchBound& branch_bound) const {
    std::array<float, fan> costs;
    unsigned hits = within(node(slot), p, rounded_limit(limit), costs);
    for (unsigned rest = slot.level > 0 ? hits : 0; rest != 0; rest &= rest - 1) {
      const auto child = static_cast<std::uint32_t>(std::countr_zero(rest));
      if (const double bound = branch_bound(levels_[slot.level - 1] + slot.index * fan + child); bound > 0)
        costs[child] = std::max(costs[child], rounded_limit(bound));
    }
    while (hits != 0) {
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
        descend_nearest({slot.level - 1, child}, p, limit, visit, branch_bound);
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

inline BoxTree::Rounded BoxTree::rounded(const Box& box) const {
  // Stored coordinates lie in [0, 1], where rounding to float moves them by at most 2^-25.
  constexpr double slack = 0x1p-23;
  const double inverse = 1 / scale_;
  const auto to_float = [&](double relative, double outward) {
    return static_cast<float>(std::min(std::max(relative * inverse + outward, -1.0), 2.0));
  };
  return {to_float(box.min.x - origin_.x, -slack), to_float(box.min.y - origin_.y, -slack),
          to_float(box.max.x - origin_.x, slack), to_float(box.max.y - origin_.y, slack)};
}

inline unsigned BoxTree::meeting(const Node& node, const Rounded& query) {
  unsigned hits = 0;
#pragma GCC unroll 2
  for (std::uint32_t i = 0; i < fan; i += lane_count) {
    hits |= bits_of((lanes_at(&node.min_x[i]) <= query.max_x) & (lanes_at(&node.max_x[i]) >= query.min_x) &
                    (lanes_at(&node.min_y[i]) <= query.max_y) & (lanes_at(&node.max_y[i]) >= query.min_y))
            << i;
  }
  return hits;
}

inline Box BoxTree::child_box(const Node& node, std::uint32_t child) const {
  return {origin_ + scale_ * Point{node.min_x[child], node.min_y[child]},
          origin_ + scale_ * Point{node.max_x[child], node.max_y[child]}};
}

}  // namespace planeflow::geometry
