#include "nodes/geometry/distance/trim/sweep.hpp"

#include <deque>
#include <queue>

#include <boost/intrusive/set.hpp>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/union_find.hpp"

namespace planeflow::geometry::distances {
namespace {

using LegId = Overlay::LegId;
using StopId = Overlay::StopId;
using FaceId = Overlay::FaceId;

/// A sparse overlay has at most so many crossings for each link, and so many to spare. Beyond that it is cheaper to
/// find the buried links first.
constexpr std::size_t sparse_crossings_per_link = 1;
constexpr std::size_t spare_crossings = 2000;

/// A place on the sweep line, and the gap above it.
struct Slot : boost::intrusive::set_base_hook<boost::intrusive::link_mode<boost::intrusive::normal_link>> {
  Slot *below = nullptr, *above = nullptr;
  LinkId link;
  Bow bow;
  LegId leg;
  FaceId face;
  double since = 0;  ///< the x at which the gap last changed
};

/// The right end of `link`, or its crossing with `upper` if they are still neighbours by then.
struct Event {
  double x;
  LinkId link, upper;

  friend bool operator>(const Event& a, const Event& b) { return a.x > b.x; }
};

class Sweep {
 public:
  Sweep(const Loops& loops, const Margins& margins, double wide_enough)
      : loops_(loops), margins_(margins), wide_enough_(wide_enough), slots_of_(loops.size()) {
    found_.faces.add({.width = infinity});
  }

  /// False if it gave up.
  bool run(Patience patience) {
    const std::vector<Event> starts = find_starts();
    for (auto start = starts.begin(); start != starts.end() || !events_.empty();) {
      if (start != starts.end() && (events_.empty() || start->x <= events_.top().x)) {
        now_ = start->x;
        enter((start++)->link);
        continue;
      }
      const Event event = events_.top();
      events_.pop();
      now_ = event.x;
      Slot* slot = slots_of_[event.link.index];
      if (slot == nullptr) continue;
      if (!event.upper) {
        reach_end(*slot);
      } else if (slot->above != nullptr && slot->above->link == event.upper) {
        cross(*slot);
        if (patience == Patience::while_sparse && !is_sparse()) return false;
      }
    }
    return true;
  }

  /// Makes one face of the gaps that ran into each other.
  Overlay finish() {
    UnionFind same(found_.faces.size());
    for (const auto& [a, b] : confluences_) same.unite(a.index, b.index);
    for (std::uint32_t gap = 0; gap < found_.faces.size(); ++gap) {
      Overlay::Face &whole = found_.faces.items[same.find(gap)], &part = found_.faces.items[gap];
      if (&whole == &part) continue;
      const bool is_buried = whole.is_buried || part.is_buried;
      if (part.width > whole.width) whole = part;
      whole.is_buried = is_buried;
      part = {};
    }
    for (Overlay::Leg& leg : found_.legs.items) {
      leg.front = FaceId(same.find(leg.front.index));
      leg.back = FaceId(same.find(leg.back.index));
    }
    return std::move(found_);
  }

 private:
  bool runs_right(LinkId link) const { return loops_[link].runs_right; }
  LinkId at_left_end(LinkId link) const { return runs_right(link) ? loops_.before(link) : loops_.after(link); }
  LinkId at_right_end(LinkId link) const { return runs_right(link) ? loops_.after(link) : loops_.before(link); }
  FaceId face_below(const Slot& slot) const { return slot.below != nullptr ? slot.below->face : Overlay::outside; }
  bool is_sparse() const { return crossings_ <= sparse_crossings_per_link * links_passed_ + spare_crossings; }

  /// The links that nothing leads to from the left; of two that set out from one point, the one that runs right.
  std::vector<Event> find_starts() const {
    std::vector<Event> starts;
    for (std::size_t i = 0; i < loops_.size(); ++i) {
      const Link& link = loops_[LinkId(i)];
      if (link.is_buried) continue;
      const Link& neighbour = loops_[at_left_end(LinkId(i))];
      if (neighbour.is_buried || (link.runs_right && !neighbour.runs_right)) {
        starts.push_back({link.runs_right ? link.from.x : neighbour.from.x, LinkId(i), {}});
      }
    }
    std::stable_sort(starts.begin(), starts.end(), [](const Event& a, const Event& b) { return a.x < b.x; });
    return starts;
  }

  void enter(LinkId link) {
    Bow bow = loops_.bow(link);
    const Point at = bow.left;
    const auto is_below = [&](const Slot& slot, double y) {
      return slot.bow.top() < y || (slot.bow.bottom() < y && slot.bow.height_at(now_) < y);
    };
    const auto place = line_.lower_bound(at.y, is_below);
    Slot* above = place != line_.end() ? &*place : nullptr;
    Slot* below = above != nullptr ? above->below : line_.empty() ? nullptr : &*line_.rbegin();
    const FaceId around = below != nullptr ? below->face : Overlay::outside;
    const StopId stop = found_.stops.add({at, {}});
    survey(below);

    LinkId other = at_left_end(link);
    Slot* top = below;
    if (loops_[other].is_buried) {
      found_.faces[around].is_buried = true;
    } else {
      Bow other_bow = loops_.bow(other);
      if (geometry::cross(other_bow.tangent, bow.tangent) <= 0) {
        std::swap(link, other);
        std::swap(bow, other_bow);
      }
      top = &insert(other, other_bow, top, above, found_.faces.add({}), stop);
    }
    top = &insert(link, bow, top, above, around, stop);
    watch(below);
    if (top->below != below) watch(top->below);
    watch(top);
  }

  void reach_end(Slot& slot) {
    const LinkId next = at_right_end(slot.link);
    if (loops_[next].is_buried) {
      found_.faces[slot.face].is_buried = true;
      leave(slot, slot);
    } else if (runs_right(next) == slot.bow.runs_right) {
      survey(slot.below);
      survey(&slot);
      slots_of_[slot.link.index] = nullptr;
      occupy(slot, next, loops_.bow(next));
      watch(slot.below);
      watch(&slot);
    } else if (Slot* other = slots_of_[next.index]) {  // else that one has yet to arrive, at this same x
      Slot* lower = lower_of(slot, *other);
      const LinkId upper = (lower == &slot ? *other : slot).link;
      // What lies between two links that end together passes through their end.
      for (; lower->above->link != upper; lower = lower->above) cross(*lower);
      leave(*lower, *lower->above);
    }
  }

  static Slot* lower_of(Slot& a, Slot& b) {
    for (const Slot *from_a = &a, *from_b = &b;; from_a = from_a->above, from_b = from_b->above) {
      if (from_a == &b || from_b == nullptr) return &a;
      if (from_b == &a || from_a == nullptr) return &b;
    }
  }

  /// Takes out one slot, or two neighbours.
  void leave(Slot& lower, Slot& upper) {
    Slot* below = lower.below;
    const StopId stop = found_.stops.add({lower.bow.right, {}});
    for (Slot* slot : {below, &lower, &upper}) survey(slot);
    if (face_below(lower) != upper.face) confluences_.emplace_back(face_below(lower), upper.face);
    if (&upper != &lower) remove(upper, stop);
    remove(lower, stop);
    watch(below);
  }

  void cross(Slot& lower) {
    Slot& upper = *lower.above;
    // The height of a steep bow says little.
    const Bow &a = lower.bow, &b = upper.bow;
    const StopId stop =
        found_.stops.add({{now_, (a.flatness_at(now_) > b.flatness_at(now_) ? a : b).height_at(now_)}, {}});
    for (Slot* slot : {lower.below, &lower, &upper}) survey(slot);
    end_leg(lower, stop);
    end_leg(upper, stop);
    std::swap(lower.link, upper.link);
    std::swap(lower.bow, upper.bow);
    lower.face = found_.faces.add({});
    for (Slot* slot : {&lower, &upper}) {
      slots_of_[slot->link.index] = slot;
      begin_leg(*slot, stop);
    }
    for (const Slot* slot : {lower.below, &lower, &upper}) watch(slot);
    constexpr std::size_t between_checks = 1 << 16;
    if (++crossings_ % between_checks == 0) {
      check_count(static_cast<double>(found_.legs.size()), "stretches between the offsets' crossings",
                  "use a smaller distance");
    }
  }

  Slot& insert(LinkId link, const Bow& bow, Slot* below, Slot* above, FaceId face, StopId stop) {
    if (spare_.empty()) spare_.push_back(&slots_.emplace_back());
    Slot& slot = *spare_.back();
    spare_.pop_back();
    line_.insert_before(above != nullptr ? line_.iterator_to(*above) : line_.end(), slot);
    slot.below = below;
    slot.above = above;
    if (below != nullptr) below->above = &slot;
    if (above != nullptr) above->below = &slot;
    slot.face = face;
    slot.since = now_;
    occupy(slot, link, bow);
    begin_leg(slot, stop);
    return slot;
  }

  void remove(Slot& slot, StopId stop) {
    end_leg(slot, stop);
    if (slot.below != nullptr) slot.below->above = slot.above;
    if (slot.above != nullptr) slot.above->below = slot.below;
    line_.erase(line_.iterator_to(slot));
    slots_of_[slot.link.index] = nullptr;
    spare_.push_back(&slot);
  }

  void occupy(Slot& slot, LinkId link, const Bow& bow) {
    slot.link = link;
    slot.bow = bow;
    slots_of_[link.index] = &slot;
    events_.push({bow.right.x, link, {}});
    ++links_passed_;
  }

  void begin_leg(Slot& slot, StopId stop) {
    slot.leg = found_.legs.add({});
    Overlay::Leg& leg = found_.legs[slot.leg];
    leg.front = slot.bow.runs_right ? face_below(slot) : slot.face;
    leg.back = slot.bow.runs_right ? slot.face : face_below(slot);
    attach(slot, stop, slot.bow.runs_right);
  }

  void end_leg(const Slot& slot, StopId stop) { attach(slot, stop, !slot.bow.runs_right); }

  void attach(const Slot& slot, StopId stop, bool leaves_it) {
    Overlay::Leg& leg = found_.legs[slot.leg];
    (leaves_it ? leg.first : leg.last) = slot.link;
    (leaves_it ? leg.from : leg.to) = stop;
    std::array<LegId, 2>& onward = found_.stops[stop].onward;
    if (leaves_it) onward[onward[0] ? 1 : 0] = slot.leg;
  }

  /// Looks for the next crossing of a slot's link with the one above.
  void watch(const Slot* slot) {
    if (slot == nullptr || slot->above == nullptr || slot->bow.top() + margins_.slit < slot->above->bow.bottom())
      return;
    if (const auto x = next_crossing(slot->bow, slot->above->bow, now_, margins_)) {
      events_.push({*x, slot->link, slot->above->link});
    }
  }

  /// Measures the gap above a slot, which is about to change, halfway through its life.
  void survey(Slot* slot) {
    if (slot == nullptr) return;
    const double since = std::exchange(slot->since, now_), x = (since + now_) / 2;
    Overlay::Face& face = found_.faces[slot->face];
    if (face.width >= wide_enough_ || face.is_buried || slot->above == nullptr || now_ - since <= margins_.noise)
      return;
    const Bow &floor = slot->bow, &ceiling = slot->above->bow;
    const double low = floor.height_at(x), high = ceiling.height_at(x);
    const double width = (high - low) * std::max(floor.flatness_at(x), ceiling.flatness_at(x));
    if (width > face.width) face = {{x, (low + high) / 2}, width};
  }

  const Loops& loops_;
  Margins margins_;
  double wide_enough_;
  double now_ = 0;
  std::size_t crossings_ = 0, links_passed_ = 0;
  std::deque<Slot> slots_;
  std::vector<Slot*> spare_;
  std::vector<Slot*> slots_of_;            // for each link; null unless it is on the line
  boost::intrusive::multiset<Slot> line_;  // only to search in: slots are placed by position, and never compared
  std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
  std::vector<std::pair<FaceId, FaceId>> confluences_;
  Overlay found_;
};

}  // namespace

std::optional<Overlay> overlay(const Loops& loops, const Margins& margins, double wide_enough, Patience patience) {
  Sweep sweep(loops, margins, wide_enough);
  return sweep.run(patience) ? std::optional(sweep.finish()) : std::nullopt;
}

}  // namespace planeflow::geometry::distances
