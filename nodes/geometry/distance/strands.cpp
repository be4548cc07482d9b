#include "nodes/geometry/distance/strands.hpp"

#include <optional>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/curve/approximate.hpp"

namespace planeflow::geometry::distances {
namespace {

/// The steepest that a leg of a gentle cubic is against its chord.
constexpr double gentle_slope = 0.4;
/// Of its usual speed: a cubic that is slower somewhere may have any tangent there, by rounding.
constexpr double least_speed = 1e-7;
/// Tangents that differ by less, in radians, differ by rounding.
constexpr double smooth_turn = 1e-7;

/// A handle that is all but on its end points anywhere.
Cubic without_handles_under(double length, Cubic cubic) {
  if (distance(cubic.p0, cubic.p1) <= length) cubic.p1 = cubic.p0;
  if (distance(cubic.p3, cubic.p2) <= length) cubic.p2 = cubic.p3;
  return cubic;
}

Frame reversed(const Frame& frame) { return {{frame.at, -frame.tangent}, -frame.curvature}; }

class StrandBuilder {
 public:
  StrandBuilder(const Path& path, double tolerance)
      : pen_(start(path.pieces.front())), tolerance_(tolerance), negligible_(tolerance / 4) {
    strands_.reserve(path.pieces.size());
  }

  void add(const Piece& piece) {
    const auto* arc = std::get_if<Arc>(&piece);
    if (arc != nullptr && arc->is_circular()) return add_arc(*arc);
    const auto* bezier = std::get_if<Bezier>(&piece);
    if (bezier != nullptr && bezier->degree() <= 3) return add_bezier(*bezier);
    for (const Bezier& curve : to_cubics(piece, tolerance_ / 2)) add_bezier(curve);
  }

  std::vector<Strand> finish() {
    if (strands_.empty()) strands_.push_back({{{pen_, {1, 0}}}, {{pen_, {1, 0}}}});
    return std::move(strands_);
  }

 private:
  void add_bezier(const Bezier& curve) {
    if (curve.degree() == 1) return add_segment(curve.end());
    add_cubic(without_handles_under(negligible_, Cubic::of(curve)));
  }

  void add_segment(Point to) {
    if (distance(pen_, to) <= negligible_) return;
    const Point tangent = normalized(to - pen_);
    strands_.push_back({{{pen_, tangent}}, {{to, tangent}}});
    pen_ = to;
  }

  void add_arc(const Arc& arc) {
    if (arc.radius() * std::abs(arc.sweep) <= negligible_) return add_segment(arc.to);
    const double curvature = std::copysign(1 / arc.radius(), arc.sweep * cross(arc.u, arc.v));
    strands_.push_back({{{arc.from, normalized(arc.velocity(0))}, curvature},
                        {{arc.to, normalized(arc.velocity(1))}, curvature},
                        std::make_shared<const Arc>(arc)});
    pen_ = arc.to;
  }

  /// Whether halving leads to gentle parts before it leads to negligible ones, or to a stop.
  bool is_smooth(const Cubic& cubic) const {
    if (cubic.hull_length() <= negligible_) return false;
    if (is_gentle(cubic)) return true;
    const auto [head, tail] = cubic.halves();
    const bool stops = distance(head.p2, tail.p1) <= least_speed * cubic.hull_length();
    return !stops && is_smooth(head) && is_smooth(tail);
  }

  void add_cubic(const Cubic& cubic) {
    if (cubic.hull_length() <= negligible_) return add_segment(cubic.p3);
    if (!is_smooth(cubic)) {
      const auto [head, tail] = cubic.halves();
      const double stopped = std::min(least_speed * cubic.hull_length(), negligible_);
      add_cubic(without_handles_under(stopped, head));
      add_cubic(without_handles_under(stopped, tail));
      return;
    }
    const bool continues = !strands_.empty() && !strands_.back().cubics.empty() && pen_ == cubic.p0 &&
                           distance(strands_.back().last.tangent, cubic.start_tangent()) <= smooth_turn;
    if (!continues) strands_.push_back({.first = frame_at(cubic, 0)});
    strands_.back().cubics.push_back(cubic);
    strands_.back().last = frame_at(cubic, 1);
    pen_ = cubic.p3;
  }

  std::vector<Strand> strands_;
  Point pen_;  // where the last strand ended
  double tolerance_;
  double negligible_;
};

/// A corner whose sides close in on each other ever more slowly.
struct CutTip {
  Heading end;
  Point apex;  ///< where they would be parallel
};

std::optional<CutTip> cut_tip(const Frame& in, const Frame& out, double tolerance) {
  const double angle = cross(in.tangent, out.tangent), flare = -(in.curvature + out.curvature);
  if (dot(in.tangent, out.tangent) > 0 || angle <= 0 || angle * angle / 2 > flare * tolerance) return std::nullopt;
  const Point axis = normalized(in.tangent - out.tangent);
  return CutTip{{in.at, axis}, in.at + angle / flare * axis};
}

}  // namespace

std::vector<Cubic> cut_necks(std::span<const StrandLoop> loops, double tolerance) {
  std::vector<CutTip> tips;
  std::vector<Box> around_apexes;
  for (const StrandLoop& loop : loops) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const std::optional<CutTip> tip = cut_tip(loop[i].last, loop[(i + 1) % loop.size()].first, tolerance);
      if (!tip) continue;
      tips.push_back(*tip);
      around_apexes.push_back(Box{tip->apex, tip->apex}.grown(distance(tip->end.at, tip->apex) / 2));
    }
  }
  std::vector<Cubic> necks;
  const BoxTree tree(around_apexes);
  for (std::uint32_t i = 0; i < tips.size(); ++i) {
    tree.search(around_apexes[i], [&](std::uint32_t j) {
      const Heading &from = tips[i].end, to{tips[j].end.at, -tips[j].end.tangent};
      // On an arc from one to the other, the chord runs halfway between their tangents.
      const Point chord = to.at - from.at, between = normalized(from.tangent + to.tangent);
      const bool faces = dot(chord, from.tangent) > 0 && dot(chord, to.tangent) > 0;
      if (i < j && faces && std::abs(cross(between, chord)) <= tolerance) necks.push_back(Cubic::between(from, to));
    });
  }
  return necks;
}

bool is_gentle(const Cubic& c) {
  const Point chord = c.p3 - c.p0;
  const auto follows = [&](Point leg) { return std::abs(cross(chord, leg)) <= gentle_slope * dot(chord, leg); };
  return chord != Point{} && c.p1 != c.p3 && c.p2 != c.p0 && follows(c.p1 - c.p0) && follows(c.p2 - c.p1) &&
         follows(c.p3 - c.p2);
}

Frame frame_at(const Cubic& cubic, double t) {
  constexpr double just_inside = 1e-6;
  const double inner = std::clamp(t, just_inside, 1 - just_inside);
  const Point velocity = cubic.velocity(inner);
  const double speed = norm(velocity);
  const double curvature = cross(velocity / speed, cubic.acceleration(inner)) / (speed * speed);
  if (t == 0) return {{cubic.p0, cubic.start_tangent()}, curvature};
  if (t == 1) return {{cubic.p3, cubic.end_tangent()}, curvature};
  return {{cubic.at(t), t == inner ? velocity / speed : normalized(cubic.velocity(t))}, curvature};
}

std::vector<Strand> to_strands(const Path& path, double tolerance) {
  StrandBuilder builder(path, tolerance);
  for (const Piece& piece : path.pieces) builder.add(piece);
  return builder.finish();
}

std::vector<Strand> reversed(std::vector<Strand> strands) {
  std::reverse(strands.begin(), strands.end());
  for (Strand& strand : strands) {
    strand.first = reversed(std::exchange(strand.last, reversed(strand.first)));
    if (strand.arc) strand.arc = std::make_shared<const Arc>(strand.arc->part(1, 0));
    std::reverse(strand.cubics.begin(), strand.cubics.end());
    for (Cubic& cubic : strand.cubics) cubic = cubic.reversed();
  }
  return strands;
}

}  // namespace planeflow::geometry::distances
