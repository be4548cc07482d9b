// The nearest point of a drawing.
#pragma once

#include "nodes/geometry/core/box_tree.hpp"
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
  Foot nearest(Point p, Foot known = {}) const { return search(p, known, 0); }
  bool is_within(Point p, double reach, const Piece* ignored = nullptr) const {
    return search(p, {p, reach}, reach, ignored).distance < reach;
  }
  /// As nearest(), but it stops at the first point that is nearer than `enough`.
  /// `ignored` is a piece of the curves that it was built from, or null.
  Foot search(Point p, Foot known, double enough, const Piece* ignored = nullptr) const;

 private:
  struct Leaf {
    Cubic curve;
    double radius;        ///< of its strip; 0 for a segment
    const Piece* source;  ///< only ever compared
  };

  static void add_leaves(const Cubic& curve, const Piece& source, int halvings, std::vector<Leaf>& out);

  std::vector<Leaf> leaves_;
  BoxTree tree_;
};

}  // namespace planeflow::geometry
