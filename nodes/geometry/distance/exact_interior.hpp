// Whether shapes cover a point, however near to their outlines it is.
#pragma once

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

/// With each path closed, and Béziers within `tolerance` in place of formulas and lines.
Curves plain_region(const Curves& curves, double tolerance);
bool is_plain_region(const Curves& curves);

/// As Interior, but nothing is flattened beforehand: a query halves only the pieces that come near it. That makes it
/// right to rounding, at a few microseconds a query. Safe to ask from many threads.
class ExactInterior {
 public:
  /// `tolerance` is for formulas alone. The curves must outlive it.
  ExactInterior(const Curves& curves, double tolerance);
  ExactInterior(const ExactInterior&) = delete;
  ExactInterior& operator=(const ExactInterior&) = delete;

  bool contains(Point p) const;
  /// Not tight.
  const Box& bounds() const { return tree_.bounds(); }

 private:
  /// Some pieces in a row.
  struct Block {
    std::span<const Piece> pieces;
    const Shape* shape;
    std::uint32_t path;
  };

  Curves plain_;  // empty if the curves were plain already
  std::vector<Box> path_bounds_;
  std::vector<Block> blocks_;
  BoxTree tree_;
};

}  // namespace planeflow::geometry::distances
