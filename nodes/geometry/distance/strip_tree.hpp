// Strip trees (Ballard; de Figueiredo, Stolfi and Velho): nested rectangles that hold a curve.
#pragma once

#include <optional>

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/geometry/formula/enclose.hpp"

namespace planeflow::geometry::distances {

/// A rectangle that holds a stretch of curve and lies along its chord.
struct Strip {
  Point from, to;  ///< the chord
  Box sides;       ///< in the chord's frame: x along it from `from`, y to its left

  double width() const { return sides.height(); }
  /// How far the rectangle reaches beyond the ends of the chord.
  double overhang() const { return std::max({0.0, -sides.min.x, sides.max.x - distance(from, to)}); }
  /// The curve is within this distance of the chord, and the chord of the curve.
  double chord_error() const { return std::hypot(overhang(), std::max(-sides.min.y, sides.max.y)); }
  /// In order around it.
  std::array<Point, 4> corners() const;
};

/// Of one or more bounded pieces in a row. A formula's comes from its zonotope. For a part of a piece, `margin` is
/// the rounding_error() of the whole.
Strip strip_around(std::span<const Piece> pieces, double margin = 0);

struct StripNode {
  Strip strip;
  std::uint32_t level = 0;  ///< 0 at a root
  std::uint32_t children = 0;

  /// Whether it is this deep, or a leaf that is less deep. With no depth, whether it is a leaf.
  bool is_on(std::optional<std::uint32_t> depth) const {
    return level == depth || (children == 0 && (!depth || level < depth));
  }
};

/// A tree for each path, in preorder. A run of pieces is split at its middle joint and a piece at its middle parameter,
/// until the strip's width and overhang are at most `tolerance`.
std::vector<StripNode> strip_trees(const Curves& curves, double tolerance);

}  // namespace planeflow::geometry::distances
