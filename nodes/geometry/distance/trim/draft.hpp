// Pieces turned into the sweep's frame and cut into bows, before they are stored.
#pragma once

#include "nodes/geometry/curve/piece.hpp"
#include "nodes/geometry/distance/trim/bow.hpp"

namespace planeflow::geometry::distances {

/// The sweep runs in a direction that no drawing favours, so that no long segment lies along its line.
class SweepFrame {
 public:
  explicit SweepFrame(Point origin) : origin_(origin) {}

  Point into(Point p) const { return {dot(axis, p - origin_), cross(axis, p - origin_)}; }
  Point out_of(Point p) const { return origin_ + (p.x * axis + p.y * perpendicular(axis)); }

 private:
  static constexpr Point axis{0.9210609940028851, 0.3894183423086505};  // at 0.4 radians
  Point origin_;
};

/// A bow of a piece, the way that the piece runs.
struct Draft {
  Point from, to;
  double curvature = 0;
  double first_t = 0, last_t = 1;  ///< about where on the piece it lies
  bool is_buried = false;
  bool is_coarse = false;  ///< It is clear of all others, and may be too far from its piece to tell if that is buried.

  double bulge() const { return distances::bulge(to - from, curvature); }
  Point middle() const;
};

/// Appends bows within `tolerance` of a segment, a circular arc or a cubic. None has equal ends.
void append_drafts(const Piece& piece, const SweepFrame& frame, double tolerance, std::vector<Draft>& out);

}  // namespace planeflow::geometry::distances
