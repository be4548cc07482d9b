#include "nodes/geometry/distance/trim/burial.hpp"

#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/trim/shortfall.hpp"

namespace planeflow::geometry::distances {
namespace {

// Lengths in reaches. Shorter ones cost more searches, and longer ones more crossings.
/// A draft whose middle is exposed is halved down to this length, if an end is buried.
constexpr double shortest_exposed = 1;
/// A draft whose middle is buried is halved down to this length.
constexpr double shortest_buried = 1.0 / 8;
/// And one that meets a spared box, down to this.
constexpr double shortest_spared = 1.0 / 32;
/// A straight draft that is longer is cut where it leaves the cover of its middle. Halving would search at each step.
constexpr double longest_halved = 8;
/// A search for cover need go no deeper.
constexpr double deep_enough = 1.0 / 2;

/// Joins a draft to the one before it, with which it must lie on one line or arc, if both are buried or neither is.
void join_if_alike(std::size_t i, std::vector<Draft>& drafts) {
  if (drafts[i - 1].is_buried != drafts[i].is_buried) return;
  drafts[i - 1].to = drafts[i].to;
  drafts[i - 1].last_t = drafts[i].last_t;
  drafts.erase(drafts.begin() + static_cast<std::ptrdiff_t>(i));
}

}  // namespace

void Marker::operator()(const Draft& draft, std::vector<Draft>& out) {
  out.push_back(draft);
  if (is_covered(draft)) return bury(draft, out);
  const double length = distance(draft.from, draft.to);
  if (find_cover(draft.middle(), length)) {
    if (is_covered(draft)) return bury(draft, out);
    if (draft.curvature == 0 && length > longest_halved * reach_) return cut_at_cover(draft, out);
    if (length > shortest_buried * reach_) halve(draft, out);
  } else if (effort_ == Effort::thorough && length > shortest_exposed * reach_) {
    if (find_cover(draft.from, length) || find_cover(draft.to, length)) halve(draft, out);
  }
}

bool Marker::spares(const Box& box) {
  const auto is_met = [&](const Box& asked) {
    bool met = false;
    spared_.search(asked, [&](std::uint32_t) { met = true; });
    return met;
  };
  if (unspared_.contains(box)) return false;
  if (const Box around = box.grown(2 * std::max(box.size(), reach_)); !is_met(around)) {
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
  if (out.size() == first + 2) join_if_alike(first + 1, out);
}

/// In place of the last draft of `out`, which is straight, and whose middle is covered.
void Marker::cut_at_cover(const Draft& draft, std::vector<Draft>& out) {
  const Cover cover = cover_.value();
  const auto point_at = [&](double share) { return share == 1 ? draft.to : lerp(draft.from, draft.to, share); };
  const double step = shortest_buried * reach_ / distance(draft.from, draft.to);
  // The shares of the way at which it is last seen inside the cover, and first seen outside.
  const auto border_towards = [&](double end) {
    double inside = covers(cover, point_at(end)) ? end : 0.5, outside = end;
    while (std::abs(outside - inside) > step) {
      const double middle = (inside + outside) / 2;
      (covers(cover, point_at(middle)) ? inside : outside) = middle;
    }
    return std::pair(inside, outside);
  };
  const auto [first_inside, before] = border_towards(0);
  const auto [last_inside, after] = border_towards(1);
  out.pop_back();
  const std::size_t first = out.size();
  double from = 0;
  for (const double to : {before, first_inside, last_inside, after, 1.0}) {
    if (to == from) continue;
    const std::size_t next = out.size();
    cover_ = cover;
    (*this)({point_at(from), point_at(to), 0, std::lerp(draft.first_t, draft.last_t, from),
             std::lerp(draft.first_t, draft.last_t, to), draft.is_buried, draft.is_coarse},
            out);
    if (next > first) join_if_alike(next, out);
    from = to;
  }
}

/// Of the last draft of `out`, which is covered.
void Marker::bury(const Draft& draft, std::vector<Draft>& out) {
  if (spared_.bounds().empty() ||
      !spares(Box::around(frame_.out_of(draft.from), frame_.out_of(draft.to)).grown(draft.bulge()))) {
    out.back().is_buried = true;
  } else if (effort_ == Effort::thorough && distance(draft.from, draft.to) > shortest_spared * reach_) {
    halve(draft, out);
  }
}

bool Marker::find_cover(Point p, double length) {
  const std::optional<Cover> found = search_(frame_.out_of(p), std::max(reach_ - length, deep_enough * reach_));
  if (found) cover_ = {frame_.into(found->from), frame_.into(found->to)};
  return found.has_value();
}

bool Marker::is_covered(const Draft& draft) const {
  if (!cover_) return false;
  const double reach = reach_ - draft.bulge();
  const auto holds = [&](Point p) { return cover_->squared_distance(p) < reach * reach; };
  if (reach > 0 && holds(draft.to) && holds(draft.from)) return true;
  // An arc that is flatter than a disc stays in it from end to end, however far it bulges.
  if (draft.curvature == 0 || std::abs(draft.curvature) * reach_ > 1) return false;
  const Point center = lerp(cover_->from, cover_->to, project_on_segment(draft.from, cover_->from, cover_->to));
  return std::max(dot(draft.from - center, draft.from - center), dot(draft.to - center, draft.to - center)) <
         reach_ * reach_;
}

void Burial::mark(Loops& loops) const {
  if (reach <= 0) return;
  const Proximity proximity(source, offset_budget::source * tolerance);
  const BoxTree spared(narrow_shortfalls(bevels, proximity, tolerance));
  const auto search = [&](Point p, double enough) { return proximity.straight_within(p, reach, enough); };
  loops.refine([&] { return Marker(reach, spared, loops.frame(), search, Marker::Effort::thorough); });
}

}  // namespace planeflow::geometry::distances
