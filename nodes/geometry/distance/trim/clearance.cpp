#include "nodes/geometry/distance/trim/clearance.hpp"

#include <optional>
#include <utility>

#include "nodes/geometry/core/sieve.hpp"
#include "nodes/geometry/curve/cubic.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Each halving lets curves pass about three times as near, and is lost on those that cross.
constexpr int halvings_to_part = 6;
/// Of its chord: a piece that strays further might do so at too steep an angle to its neighbours.
constexpr double leeway_share = 1.0 / 200;
/// Of its radius: how far a quarter of a circle is from its cubic.
constexpr double quadrant_error = 3e-4;

/// A cubic, and a ring that holds it around the circle through its ends and its middle.
class Ringed {
 public:
  explicit Ringed(const Cubic& c) : cubic_(c), box_(c.hull_bounds()) {}

  const Cubic& cubic() const { return cubic_; }
  const Box& box() const { return box_; }

  /// Whether the other cubic is this far outside the ring.
  bool keeps_out(const Cubic& other, double gap) {
    if (!ring_) make_ring();
    const auto [least, most] = range_on(other);
    // The function's slope, or more, within `gap` of the ring.
    const double slope = 1 + 2 * std::abs(half_curvature_) * (std::max(ring_->most, -ring_->least) + gap);
    return std::max(least - ring_->most, ring_->least - most) > slope * gap;
  }

 private:
  struct Range {
    double least, most;
  };

  void make_ring() {
    const Point middle = cubic_.at(0.5) - cubic_.p0, end = cubic_.p3 - cubic_.p0;
    const Point normal = perpendicular(dot(end, end) * middle - dot(middle, middle) * end);
    const double inverse = dot(normal, normal) > 0 ? 1 / norm(normal) : 0;
    normal_ = inverse * normal;
    half_curvature_ = inverse * cross(middle, end);
    ring_ = range_on(cubic_);
  }

  /// Bounds along a cubic on a function that is about the signed distance from the circle, by its Bernstein
  /// coefficients.
  Range range_on(const Cubic& c) const {
    const Point a = c.p0 - cubic_.p0, b = c.p1 - cubic_.p0, d = c.p2 - cubic_.p0, e = c.p3 - cubic_.p0;
    const double na = dot(normal_, a), nb = dot(normal_, b), nd = dot(normal_, d), ne = dot(normal_, e),
                 h = half_curvature_;
    Range range{na - h * dot(a, a), na - h * dot(a, a)};
    const auto add = [&](double value) { range = {std::min(range.least, value), std::max(range.most, value)}; };
    add(0.5 * (na + nb) - h * dot(a, b));
    add(0.2 * (na + nd) + 0.6 * nb - h * (0.4 * dot(a, d) + 0.6 * dot(b, b)));
    add(0.05 * (na + ne) + 0.45 * (nb + nd) - h * (0.1 * dot(a, e) + 0.9 * dot(b, d)));
    add(0.2 * (nb + ne) + 0.6 * nd - h * (0.4 * dot(b, e) + 0.6 * dot(d, d)));
    add(0.5 * (nd + ne) - h * dot(d, e));
    add(ne - h * dot(e, e));
    return range;
  }

  Cubic cubic_;
  Box box_;
  Point normal_;
  double half_curvature_ = 0;
  std::optional<Range> ring_;  // made when it is first needed
};

/// A piece, or a quarter turn of one.
struct Part {
  Ringed curve;
  double margin;
  std::size_t piece, next;
};

bool are_apart(Ringed& a, Ringed& b, double gap, int halvings = halvings_to_part) {
  if (!a.box().grown(gap).meets(b.box())) return true;
  const bool is_a_larger = a.box().width() + a.box().height() >= b.box().width() + b.box().height();
  Ringed &large = is_a_larger ? a : b, &small = is_a_larger ? b : a;
  if (large.keeps_out(small.cubic(), gap)) return true;
  if (halvings == 0) return false;
  const auto [first, second] = large.cubic().halves();
  Ringed head(first), tail(second);
  return are_apart(head, small, gap, halvings - 1) && are_apart(tail, small, gap, halvings - 1);
}

bool are_apart(const Cubic& a, const Cubic& b, double gap) {
  Ringed first(a), second(b);
  return are_apart(first, second, gap);
}

/// Whether a cubic always goes this way, and not just barely.
bool advances(const Cubic& c, Point way) {
  constexpr double least_cosine = 0.25;
  const auto leads_on = [&](Point leg) {
    return dot(leg, way) >= 0 &&
           dot(leg, way) * dot(leg, way) >= least_cosine * least_cosine * dot(leg, leg) * dot(way, way);
  };
  return way != Point{} && leads_on(c.p1 - c.p0) && leads_on(c.p2 - c.p1) && leads_on(c.p3 - c.p2);
}

/// Of a cubic and the one that starts at its end.
bool only_join(const Cubic& a, const Cubic& b, double gap, int halvings = 2) {
  if (dot(a.p3 - a.p2, b.p1 - b.p0) < 0 && dot(a.end_tangent(), b.start_tangent()) < -0.9) return false;  // a cusp
  if (const Point across = b.p3 - a.p0; advances(a, across) && advances(b, across)) return true;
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
      parts.push_back({Ringed(cubic), margin + gap / 2, k, parts.size() + 1});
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
    return !each.is_in_doubt && chord > gap ? std::min(leeway_share * chord, most) : 0;
  });
  std::vector<Part> parts = parts_of(pieces, leeway, gap);
  double widest_margin = 0;
  for (const Part& part : parts) widest_margin = std::max(widest_margin, part.margin);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    Part &a = parts[i], &next = parts[a.next];
    const Cubic& own = a.curve.cubic();
    const auto runs_on = [&] {
      return next.next != i && advances(own, own.p3 - own.p0) &&
             only_join(own, next.curve.cubic(), a.margin + next.margin);
    };
    if (leeway[a.piece] + leeway[next.piece] > 0 && !runs_on()) leeway[a.piece] = leeway[next.piece] = 0;
    const Box around = a.curve.box().grown(a.margin + widest_margin);
    const auto may_meet = [&](std::uint32_t j) {
      const Box& box = parts[j].curve.box();
      return std::max(std::max(box.min.x - around.max.x, around.min.x - box.max.x),
                      std::max(box.min.y - around.max.y, around.min.y - box.max.y)) <= 0;
    };
    Sieve sieve(may_meet, [&](std::uint32_t j) {
      Part& b = parts[j];
      if (a.next == j || b.next == i || leeway[a.piece] + leeway[b.piece] == 0) return;
      if (!are_apart(a.curve, b.curve, a.margin + b.margin)) leeway[a.piece] = leeway[b.piece] = 0;
    });
    for (auto j = static_cast<std::uint32_t>(i + 1); j < parts.size(); ++j) sieve.offer(j);
    sieve.flush();
  }
  return leeway;
}

}  // namespace planeflow::geometry::distances
