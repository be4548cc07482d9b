#include "nodes/geometry/distance/trim/burial.hpp"

#include "nodes/geometry/curve/proximity.hpp"

namespace planeflow::geometry::distances {
namespace {

// Lengths in reaches. Shorter ones cost more searches, and longer ones more crossings.
/// A link whose middle is exposed is halved down to this length, if an end is buried.
constexpr double shortest_exposed = 1;
/// A link whose middle is buried is halved down to this one.
constexpr double shortest_buried = 1.0 / 8;
/// A search for cover need go no deeper.
constexpr double deep_enough = 1.0 / 2;

/// Examines links in a row. The points within reach of a segment are convex, so they hold a link if they hold its ends
/// by more than its bulge; and what covered one link is likely to cover the next.
class Marker {
 public:
  Marker(const Burial& burial, const Proximity& source, const SweepFrame& frame)
      : burial_(burial), source_(source), frame_(frame) {}

  void operator()(const Link& link, float end_t, std::vector<Link>& out) {
    Link& same = out.emplace_back(link);
    if (link.is_buried) return;
    const Bow& bow = link.bow;
    if (is_covered(bow)) return bury(same);
    const double length = distance(bow.left, bow.right);
    const bool is_middle_buried = find_cover(bow.middle(), length);
    if (is_middle_buried && is_covered(bow)) return bury(same);
    if (length <= (is_middle_buried ? shortest_buried : shortest_exposed) * burial_.reach) return;
    if (is_middle_buried || find_cover(bow.from(), length) || find_cover(bow.to(), length)) halve(link, end_t, out);
  }

 private:
  /// In place of the last link of `out`.
  void halve(const Link& link, float end_t, std::vector<Link>& out) {
    const Bow& bow = link.bow;
    const Link head{Bow::between(bow.from(), bow.middle(), bow.signed_curvature()), link.piece, link.t};
    const Link tail{Bow::between(bow.middle(), bow.to(), bow.signed_curvature()), link.piece, (link.t + end_t) / 2};
    out.pop_back();
    const std::size_t first = out.size();
    (*this)(head, tail.t, out);
    (*this)(tail, end_t, out);
    if (out.size() != first + 2 || out[first].is_buried != out.back().is_buried) return;
    out.pop_back();
    out.back().bow = bow;
  }

  void bury(Link& link) const {
    const Box box = Box::around(frame_.out_of(link.bow.left), frame_.out_of(link.bow.right));
    link.is_buried = !burial_.spares(box.grown(link.bow.bulge()));
  }

  bool find_cover(Point p, double length) {
    const double enough = std::max(burial_.reach - length, deep_enough * burial_.reach);
    const std::optional<Proximity::Straight> found = source_.straight_within(frame_.out_of(p), burial_.reach, enough);
    if (found) cover_ = {frame_.into(found->from), frame_.into(found->to)};
    return found.has_value();
  }

  bool is_covered(const Bow& bow) const {
    if (!cover_) return false;
    const auto holds = [&, reach = burial_.reach - bow.bulge()](Point p) {
      return distance_to_segment(p, cover_->from, cover_->to) < reach;
    };
    return holds(bow.left) && holds(bow.right);
  }

  const Burial& burial_;
  const Proximity& source_;
  const SweepFrame& frame_;
  std::optional<Proximity::Straight> cover_;  // in the frame
};

}  // namespace

bool Burial::spares(const Box& box) const {
  bool is_met = false;
  spared.search(box, [&](std::uint32_t) { is_met = true; });
  return is_met;
}

void Burial::mark(Loops& loops) const {
  if (reach <= 0) return;
  const Proximity proximity(source, tolerance);
  loops.refine([&] { return Marker(*this, proximity, loops.frame()); });
}

}  // namespace planeflow::geometry::distances
