// Which shapes of a drawing cover a point.
#pragma once

#include <optional>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry {

/// The union of some shapes, each filled under its own rule, open paths closed by a segment. Answers are right for
/// points more than a quarter of the tolerance from every outline. Safe to ask from many threads.
class Interior {
 public:
  /// In tolerances: between an outline and its chords.
  static constexpr double flattening = 0.25;

  Interior(const Curves& curves, double tolerance);

  bool contains(Point p) const { return topmost(p).has_value(); }
  /// The position in the curves of the last shape that covers `p`.
  std::optional<std::uint32_t> topmost(Point p) const;
  /// The positions of all that do, from the last down.
  std::vector<std::uint32_t> covering(Point p) const;

 private:
  /// A closed polyline. Long ones have a tree over blocks of their chords.
  struct Ring {
    std::vector<Point> corners;
    BoxTree blocks;
    std::uint32_t shape = 0;
    FillRule rule = FillRule::nonzero;

    int winding(Point p) const;
  };

  /// Calls visit(shape) from the last down, until that returns false.
  template <class Visit>
  void for_each_covering(Point p, const Visit& visit) const;

  std::vector<Ring> rings_;
  BoxTree tree_;
};

}  // namespace planeflow::geometry
