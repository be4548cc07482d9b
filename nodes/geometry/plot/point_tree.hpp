// The nearest of many points, as they are taken away one by one.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry::plot {

/// A k-d tree, split at medians. Items are positions in the span that it was built from.
class PointTree {
 public:
  explicit PointTree(std::span<const Point> points);

  /// All are present at first.
  void set_present(std::uint32_t item, bool present);

  /// The item in each place of the leaves. Work done in this order stays in the cache.
  std::uint32_t item_at(std::size_t slot) const { return entries_[slot].item; }

  /// Calls visit(item, squared distance) for present items whose squared distance from `p` is below `limit`, the nearer
  /// branches first. It may lower `limit` as it goes.
  template <class Visit>
  void search(Point p, const double& limit, const Visit& visit) const {
    if (nodes_[root].present > 0) descend(root, p, limit, visit);
  }

  /// The nearest present item that is within `reach`, and that `accepts`.
  template <class Accepts>
  std::optional<std::uint32_t> nearest(Point p, double reach, const Accepts& accepts) const {
    std::optional<std::uint32_t> best;
    double limit = std::nextafter(reach * reach, infinity);
    search(p, limit, [&](std::uint32_t item, double squared) {
      if (!accepts(item)) return;
      best = item;
      limit = squared;
    });
    return best;
  }

 private:
  /// Node n has the children 2n and 2n + 1.
  static constexpr std::size_t root = 1;

  struct Entry {
    Point at;
    std::uint32_t item;
    bool present;
  };
  struct Node {
    Box box;
    std::uint32_t first = 0, end = 0, present = 0;
  };

  void build(std::size_t node);

  double squared_distance(std::size_t node, Point p) const {
    const Box& box = nodes_[node].box;
    const Point off =
        p - Point{std::min(std::max(p.x, box.min.x), box.max.x), std::min(std::max(p.y, box.min.y), box.max.y)};
    return nodes_[node].present > 0 ? dot(off, off) : infinity;
  }

  template <class Visit>
  void descend(std::size_t node, Point p, const double& limit, const Visit& visit) const {
    if (node >= first_leaf_) {
      for (std::uint32_t slot = nodes_[node].first; slot < nodes_[node].end; ++slot) {
        const Entry& entry = entries_[slot];
        if (const double squared = dot(entry.at - p, entry.at - p); squared < limit && entry.present)
          visit(entry.item, squared);
      }
      return;
    }
    const double low = squared_distance(2 * node, p), high = squared_distance(2 * node + 1, p);
    const std::size_t nearer = 2 * node + (high < low ? 1 : 0);
    if (std::min(low, high) < limit) descend(nearer, p, limit, visit);
    if (std::max(low, high) < limit) descend(nearer ^ 1, p, limit, visit);
  }

  std::vector<Entry> entries_;
  std::vector<std::uint32_t> slots_, leaves_;  // of each item
  std::vector<Node> nodes_;
  std::size_t first_leaf_;
};

}  // namespace planeflow::geometry::plot
