#include "nodes/geometry/distance/trim/clearance.hpp"

#include <utility>

#include "nodes/geometry/curve/cubic.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Each halving lets curves pass about three times as near, and is lost on those that cross.
constexpr int halvings_to_part = 6;
/// Of its chord: a piece that strays further might do so at too steep an angle to its neighbours.
constexpr double leeway_share = 1.0 / 200;
/// Of its radius: how far a quarter of a circle is from its cubic.
constexpr double quadrant_error = 3e-4;

/// A piece, or a quarter turn of one.
struct Part {
  Cubic cubic;
  Box box;  ///< with the margin
  double margin;
  std::size_t piece, next;
};

/// The circle through the ends and the middle of a cubic, as a function that is about the signed distance from it.
class Circle {
 public:
  explicit Circle(const Cubic& c) : origin_(c.p0) {
    const Point middle = c.at(0.5) - c.p0, end = c.p3 - c.p0;
    const Point normal = perpendicular(dot(end, end) * middle - dot(middle, middle) * end);
    const double inverse = 1 / norm(normal);
    normal_ = inverse * normal;
    half_curvature_ = inverse * cross(middle, end);
  }

  /// Bounds on the function along a cubic, by its Bernstein coefficients. Not finite if the circle is no circle.
  std::pair<double, double> range_on(const Cubic& c) const {
    const Point a = c.p0 - origin_, b = c.p1 - origin_, d = c.p2 - origin_, e = c.p3 - origin_;
    // The function is the dot product of two cubics: the curve, and this one.
    const auto factor = [&](Point p) { return normal_ - half_curvature_ * p; };
    const Point fa = factor(a), fb = factor(b), fd = factor(d), fe = factor(e);
    return std::minmax({dot(a, fa), (dot(a, fb) + dot(b, fa)) / 2, 0.2 * (dot(a, fd) + dot(d, fa)) + 0.6 * dot(b, fb),
                        0.05 * (dot(a, fe) + dot(e, fa)) + 0.45 * (dot(b, fd) + dot(d, fb)),
                        0.2 * (dot(b, fe) + dot(e, fb)) + 0.6 * dot(d, fd), (dot(d, fe) + dot(e, fd)) / 2, dot(e, fe)});
  }

  /// Whether a ring around the circle holds `own`, and leaves `other` this far outside.
  bool parts(const Cubic& own, const Cubic& other, double gap) const {
    const auto [low, high] = range_on(own);
    const auto [least, most] = range_on(other);
    // The function's slope, or more, within `gap` of the ring.
    const double slope = 1 + 2 * std::abs(half_curvature_) * (std::max(high, -low) + gap);
    return least - high > slope * gap || low - most > slope * gap;
  }

 private:
  Point origin_, normal_;
  double half_curvature_;
};

bool are_apart(const Cubic& a, const Cubic& b, double gap, int halvings = halvings_to_part) {
  const Box box_a = a.hull_bounds(), box_b = b.hull_bounds();
  if (!box_a.grown(gap).meets(box_b)) return true;
  const bool is_a_larger = box_a.size() >= box_b.size();
  const Cubic &large = is_a_larger ? a : b, &small = is_a_larger ? b : a;
  if (Circle(large).parts(large, small, gap) || Circle(small).parts(small, large, gap)) return true;
  if (halvings == 0) return false;
  const auto [head, tail] = large.halves();
  return are_apart(head, small, gap, halvings - 1) && are_apart(tail, small, gap, halvings - 1);
}

/// Whether a cubic always goes this way, and not just barely.
bool advances(const Cubic& c, Point way) {
  constexpr double least_cosine = 0.25;
  const auto leads_on = [&](Point leg) {
    return dot(leg, way) >= 0 && dot(leg, way) * dot(leg, way) >= least_cosine * least_cosine * dot(leg, leg) * dot(way, way);
  };
  return way != Point{} && leads_on(c.p1 - c.p0) && leads_on(c.p2 - c.p1) && leads_on(c.p3 - c.p2);
}

/// Of a cubic and the one that starts at its end.
bool only_join(const Cubic& a, const Cubic& b, double gap, int halvings = 2) {
  const Point way = a.end_tangent() + b.start_tangent();
  if (advances(a, way) && advances(b, way)) return true;
  if (halvings == 0) return false;
  const auto [a_head, a_tail] = a.halves();
  const auto [b_head, b_tail] = b.halves();
  return only_join(a_tail, b_head, gap, halvings - 1) && are_apart(a_head, b, gap) && are_apart(a_tail, b_tail, gap);
}

std::vector<Part> parts_of(std::span<const LoopPiece> pieces, std::span<const double> leeway, double gap) {
  std::vector<Part> parts;
  parts.reserve(2 * pieces.size());
  for (std::size_t k = 0, loop_start = 0; k < pieces.size(); ++k) {
    const auto add = [&](const Cubic& cubic, double margin) {
      parts.push_back({cubic, cubic.hull_bounds().grown(margin + gap / 2), margin + gap / 2, k, parts.size() + 1});
    };
    if (const auto* arc = std::get_if<Arc>(pieces[k].piece)) {
      const double quarters = std::ceil(std::abs(arc->sweep) / (pi / 2)), radius = norm(arc->u);
      const double turn = std::copysign(1 / radius, arc->sweep * cross(arc->u, arc->v));
      const auto heading = [&](Point p) { return Heading{p, turn * perpendicular(p - arc->center)}; };
      Point from = arc->from;
      for (int i = 1; i <= quarters; ++i) {
        const Point to = arc->at(i / quarters);
        add(Cubic::between(heading(std::exchange(from, to)), heading(to)), quadrant_error * radius);
      }
    } else {
      add(Cubic::of(std::get<Bezier>(*pieces[k].piece)), is_segment(*pieces[k].piece) ? 0 : leeway[k]);
    }
    if (pieces[k].ends_loop && loop_start < parts.size()) parts.back().next = std::exchange(loop_start, parts.size());
  }
  return parts;
}

}  // namespace

std::vector<double> leeway_of(std::span<const LoopPiece> pieces, double gap, double most) {
  std::vector<double> leeway(pieces.size());
  std::ranges::transform(pieces, leeway.begin(), [&](const LoopPiece& each) {
    const double chord = distance(start(*each.piece), end(*each.piece));
    return chord > gap ? std::min(leeway_share * chord, most) : 0;
  });
  const std::vector<Part> parts = parts_of(pieces, leeway, gap);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Part& a = parts[i];
    if (!advances(a.cubic, a.cubic.p3 - a.cubic.p0)) leeway[a.piece] = 0;
    for (std::size_t j = i + 1; j < parts.size(); ++j) {
      const Part& b = parts[j];
      if (!a.box.meets(b.box) || leeway[a.piece] + leeway[b.piece] == 0) continue;
      const double margin = a.margin + b.margin;
      const bool is_clear = a.next == j   ? b.next != i && only_join(a.cubic, b.cubic, margin)
                            : b.next == i ? only_join(b.cubic, a.cubic, margin)
                                          : are_apart(a.cubic, b.cubic, margin);
      if (!is_clear) leeway[a.piece] = leeway[b.piece] = 0;
    }
  }
  return leeway;
}

}  // namespace planeflow::geometry::distances
