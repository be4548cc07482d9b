// The budget of error of intersections: every distance that decides something, and what it is for.
#pragma once

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry::intersect {

struct Precision {
  /// Curves nearer than this meet: 1e-9 of the drawing's size, or less on request, but well above rounding.
  double contact = 0;
  /// A distance below this is noise. Spans stand for their pieces to within it.
  double grain = 0;
  /// What doubles lose of the largest coordinate, with room to spare. Segments this near to one point meet there.
  double rounding = 0;
  /// No feature of a formula that is this high goes unseen. Each hundredth of it takes ten times the spans.
  double feature = 0;

  Precision(const Box& drawing, double at_most) {
    constexpr double contact_share = 1e-9, feature_share = 1e-6, grains_in_contact = 1000;
    // Far from the origin, doubles are too coarse for a share of the size.
    rounding = 16 * std::numeric_limits<double>::epsilon() * std::max(norm(drawing.min), norm(drawing.max));
    contact = std::max(std::min(contact_share * drawing.size(), at_most), 16 * rounding);
    grain = std::max(contact / grains_in_contact, rounding);
    feature = std::max(feature_share * drawing.size(), contact);
  }

  /// A span that misses its piece by this much, and cannot do better, changes no verdict.
  double rough_fit() const { return contact / 8; }
  /// A span in a strip this wide counts as a segment. Two such leave half of `contact` to spare.
  double flatness() const { return contact / 4; }
  /// A meeting lasts until the curves are this far apart. The margin over `contact` keeps a gap that hovers about
  /// that distance from breaking one meeting into several.
  double reach() const { return 2 * contact; }
  /// The least disc around a meeting at whose rim the curves can be out of reach.
  double least_disc() const { return 2 * reach(); }
  /// How well the place of a tangency is known.
  double tangency() const { return 1000 * contact; }
  /// How far apart the control points of near copies may be, if their ends are within tangency().
  double near_copy() const { return 2 * tangency(); }
  /// Spans that coincide for longer overlap, wherever they end. Tangent curves stay in contact for about the square
  /// root of its share of the drawing, which is 3e4 times `contact`.
  double longest_tangency() const { return 3e5 * contact; }
};

}  // namespace planeflow::geometry::intersect
