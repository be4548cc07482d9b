// The nearest point of a drawing.
#pragma once

#include <optional>

#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/curve/cubic.hpp"
#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry {

/// Branch and bound: a tree of boxes, a strip in each leaf, and below that halves that are made as a query needs them.
/// Safe to ask from many threads.
class Proximity {
 public:
  /// Of bounded curves. Answers are right to rounding for segments and cubics, and to `tolerance` for the rest.
  Proximity(const Curves& curves, double tolerance);

  /// The nearest point, or `known` if none is nearer.
  Foot nearest(Point p, Foot known = {}) const { return search(p, known, 0).foot; }
  bool is_within(Point p, double reach) const { return search(p, {p, reach}, reach).leaf != nullptr; }

  /// A segment of the curves, or one point of them.
  struct Straight {
    Point from, to;

    double squared_distance(Point p) const {
      const Point way = p - from - project_on_segment(p, from, to) * (to - from);
      return dot(way, way);
    }
  };
  /// The nearest one if it is within `reach`; or the first that is found within `enough`.
  std::optional<Straight> straight_within(Point p, double reach, double enough) const;

 private:
  struct Leaf {
    Cubic curve;
    double radius;  ///< of its strip; 0 for a segment
  };
  struct Hit {
    Foot foot;
    const Leaf* leaf = nullptr;  ///< null if nothing is nearer than what was known
  };

  static void add_leaves(const Cubic& curve, int halvings, std::vector<Leaf>& out);
  /// Stops at the first point that is nearer than `enough`.
  Hit search(Point p, Foot known, double enough) const;

  std::vector<Leaf> leaves_;
  SlantTree tree_;
};

}  // namespace planeflow::geometry
