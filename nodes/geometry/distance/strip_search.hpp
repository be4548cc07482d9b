// Nearest points of formulas, found by going down their strip trees only where a question leads.
#pragma once

#include <deque>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/curve/cubic.hpp"
#include "nodes/geometry/curve/curves.hpp"
#include "nodes/geometry/distance/cache_tree.hpp"

namespace planeflow::geometry::distances {

/// Safe to ask from many threads.
class StripSearch {
 public:
  /// Of the formulas among the curves, which must outlive it. No strip is halved once it is thinner than `accuracy`, or
  /// than the formula's own rounding allows.
  StripSearch(const Curves& curves, double accuracy);

  /// A point of a formula itself, or `known`. It is proven that none is nearer by more than twice the accuracy.
  Foot nearest(Point p, Foot known) const;

 private:
  bool is_leaf(const CacheNode& node) const;

  double accuracy_;
  std::deque<CacheNode> roots_;
  BoxTree tree_;
};

}  // namespace planeflow::geometry::distances
