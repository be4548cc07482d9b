// Finding the links that are plainly buried, so that a pile of them need not be crossed with each other.
#pragma once

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/trim/loops.hpp"

namespace planeflow::geometry::distances {

/// What the loops surely wind around: all that is within `reach` of the source, but for the spared boxes.
struct Burial {
  const Curves& source;
  double reach;
  double tolerance;  ///< to which the source's distance is needed
  const BoxTree& spared;

  /// Marks the links that lie within it, and splits those that lie partly so. It may miss some.
  void mark(Loops& loops) const;
};

/// Examines drafts in a row. The points within reach of a segment are convex, so they hold a draft if they hold its
/// ends by more than its bulge; and what covered one draft is likely to cover the next.
class Marker {
 public:
  using Cover = Proximity::Straight;
  /// A part of the source that is within reach of a point. One that is within `enough` is as good as the nearest.
  using Search = std::function<std::optional<Cover>(Point p, double enough)>;

  /// A draft whose middle is exposed is halved down to `shortest_exposed`, if an end is buried.
  Marker(const Burial& burial, const SweepFrame& frame, Search search, double shortest_exposed)
      : burial_(burial), frame_(frame), search_(std::move(search)), shortest_exposed_(shortest_exposed) {}

  /// Appends the draft, or its parts, marked.
  void operator()(const Draft& draft, std::vector<Draft>& out);
  /// In the drawing's frame.
  bool spares(const Box& box);

 private:
  void halve(const Draft& draft, std::vector<Draft>& out);
  void bury(Draft& draft);
  bool find_cover(Point p, double length);
  bool is_covered(const Draft& draft) const;

  const Burial& burial_;
  const SweepFrame& frame_;
  Search search_;
  double shortest_exposed_;
  std::optional<Cover> cover_;  // in the frame
  Box unspared_;                // the last that was found to be
};

}  // namespace planeflow::geometry::distances
