#include "nodes/geometry/distance/trim/burial.hpp"

namespace planeflow::geometry::distances {
namespace {

// Lengths in reaches. Shorter ones cost more searches, and longer ones more crossings.
/// For a Marker that searches all of the source.
constexpr double shortest_exposed = 1;
/// A draft whose middle is buried is halved down to this length.
constexpr double shortest_buried = 1.0 / 8;
/// A search for cover need go no deeper.
constexpr double deep_enough = 1.0 / 2;

}  // namespace

void Marker::operator()(const Draft& draft, std::vector<Draft>& out) {
  Draft& same = out.emplace_back(draft);
  if (is_covered(draft)) return bury(same);
  const double length = distance(draft.from, draft.to);
  const bool is_middle_buried = find_cover(draft.middle(), length);
  if (is_middle_buried && is_covered(draft)) return bury(same);
  if (length <= (is_middle_buried ? shortest_buried * burial_.reach : shortest_exposed_)) return;
  if (is_middle_buried || find_cover(draft.from, length) || find_cover(draft.to, length)) halve(draft, out);
}

bool Marker::spares(const Box& box) {
  const auto is_met = [&](const Box& asked) {
    bool met = false;
    burial_.spared.search(asked, [&](std::uint32_t) { met = true; });
    return met;
  };
  if (unspared_.contains(box)) return false;
  if (const Box around = box.grown(2 * std::max(box.size(), burial_.reach)); !is_met(around)) {
    unspared_ = around;
    return false;
  }
  return is_met(box);
}

/// In place of the last draft of `out`.
void Marker::halve(const Draft& draft, std::vector<Draft>& out) {
  Draft head = draft, tail = draft;
  head.to = tail.from = draft.middle();
  head.last_t = tail.first_t = (draft.first_t + draft.last_t) / 2;
  out.pop_back();
  const std::size_t first = out.size();
  (*this)(head, out);
  (*this)(tail, out);
  if (out.size() != first + 2 || out[first].is_buried != out.back().is_buried) return;
  out.pop_back();
  out.back().to = draft.to;
  out.back().last_t = draft.last_t;
}

void Marker::bury(Draft& draft) {
  draft.is_buried = !spares(Box::around(frame_.out_of(draft.from), frame_.out_of(draft.to)).grown(draft.bulge()));
}

bool Marker::find_cover(Point p, double length) {
  const std::optional<Cover> found =
      search_(frame_.out_of(p), std::max(burial_.reach - length, deep_enough * burial_.reach));
  if (found) cover_ = {frame_.into(found->from), frame_.into(found->to)};
  return found.has_value();
}

bool Marker::is_covered(const Draft& draft) const {
  const double reach = burial_.reach - draft.bulge();
  const auto holds = [&](Point p) { return cover_->squared_distance(p) < reach * reach; };
  return cover_ && reach > 0 && holds(draft.to) && holds(draft.from);
}

void Burial::mark(Loops& loops) const {
  if (reach <= 0) return;
  const Proximity proximity(source, tolerance);
  const auto search = [&](Point p, double enough) { return proximity.straight_within(p, reach, enough); };
  loops.refine([&] { return Marker(*this, loops.frame(), search, shortest_exposed * reach); });
}

}  // namespace planeflow::geometry::distances
