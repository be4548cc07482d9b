// Finding the links that are plainly buried, so that a pile of them need not be crossed with each other.
#pragma once

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/trim/loops.hpp"

namespace planeflow::geometry::distances {

/// What the loops surely wind around: all that is within `reach` of the source, but for what bevels cut off.
struct Burial {
  const Curves& source;
  double reach;
  double tolerance;             ///< of the whole offset
  std::span<const Arc> bevels;  ///< the round joins that they fall short of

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

  enum class Effort : std::uint8_t {
    quick,     ///< halve a draft only if its middle can be buried
    thorough,  ///< and if an end can, or if a part is spared
  };

  /// Nothing that meets the boxes of `spared` is buried.
  Marker(double reach, const BoxTree& spared, const SweepFrame& frame, Search search, Effort effort)
      : reach_(reach), spared_(spared), frame_(frame), search_(std::move(search)), effort_(effort) {}

  /// Appends the draft, or its parts, marked.
  void operator()(const Draft& draft, std::vector<Draft>& out);
  // In the drawing's frame.
  bool spares(const Box& box);
  bool covers(const Cover& cover, Point p) const { return cover.squared_distance(p) < reach_ * reach_ && reach_ > 0; }

 private:
  void halve(const Draft& draft, std::vector<Draft>& out);
  void cut_at_cover(const Draft& draft, std::vector<Draft>& out);
  void bury(const Draft& draft, std::vector<Draft>& out);
  bool find_cover(Point p, double length);
  bool is_covered(const Draft& draft) const;

  double reach_;
  const BoxTree& spared_;
  const SweepFrame& frame_;
  Search search_;
  Effort effort_;
  std::optional<Cover> cover_;  // in the frame
  Box unspared_;                // the last that was found to be
};

}  // namespace planeflow::geometry::distances
