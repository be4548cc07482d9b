#include "nodes/geometry/distance/trim/sweep.hpp"

#include <deque>

#include <boost/intrusive/set.hpp>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/distance/trim/calendar.hpp"

namespace planeflow::geometry::distances {
namespace {

using LegId = Overlay::LegId;
using StopId = Overlay::StopId;
using FaceId = Overlay::FaceId;

/// A sparse overlay has at most so many crossings for each link, and so many to spare. Beyond that it is cheaper to
/// find the buried links first.
constexpr std::size_t sparse_crossings_per_link = 1;
constexpr std::size_t spare_crossings = 2000;
constexpr std::size_t crossings_between_checks = 1 << 12;

/// A link on the sweep line, and the gap above it.
struct Slot : boost::intrusive::set_base_hook<boost::intrusive::link_mode<boost::intrusive::normal_link>> {
  Slot *below = nullptr, *above = nullptr;
  LinkId link;  ///< none while it is spare
  Bow bow;
  LegId leg;
  FaceId face;
  double since = 0;  ///< the x at which the gap last changed
};

/// With no slot, the start of `link`. Else its right end, or its crossing with `upper` if they are still neighbours.
struct Event {
  double x;
  Slot* slot;
  LinkId link, upper;

  friend bool operator>(const Event& a, const Event& b) {
    return a.x > b.x || (a.x == b.x && a.slot != nullptr && b.slot == nullptr);
  }
};

class Sweep {
 public:
  Sweep(SweepTask& task, const Slab& slab)
      : task_(task),
        slab_(slab),
        loops_(task.loops),
        margins_(task.margins),
        now_(slab.left),
        events_(slab.left, slab.right, 2 * slab.link_count + slab.entering.size()) {
    // Most links are no end of a leg.
    found_.legs.items.reserve(slab.link_count);
    found_.stops.items.reserve(slab.link_count / 2);
    found_.faces.items.reserve(slab.link_count / 2);
    spare_.reserve(16);
    found_.faces.add({.width = infinity});
  }

  SlabOverlay run() {
    enter_slab();
    for (Event event{}; !task_.is_given_up && events_.pop(event);) {
      now_ = event.x;
      if (event.slot == nullptr) {
        enter(event.link);
      } else if (Slot& slot = *event.slot; slot.link != event.link) {
        continue;
      } else if (!event.upper) {
        reach_end(slot);
      } else if (slot.above != nullptr && slot.above->link == event.upper) {
        cross(slot);
      }
    }
    if (!task_.is_given_up) leave_slab();
    result_.overlay = std::move(found_);
    return std::move(result_);
  }

 private:
  bool runs_right(LinkId link) const { return loops_[link].runs_right; }
  LinkId at_left_end(LinkId link) const { return runs_right(link) ? loops_.before(link) : loops_.after(link); }
  LinkId at_right_end(LinkId link) const { return runs_right(link) ? loops_.after(link) : loops_.before(link); }
  FaceId face_below(const Slot& slot) const { return slot.below != nullptr ? slot.below->face : Overlay::outside; }
  bool is_sparse() const { return crossings_ <= sparse_crossings_per_link * links_passed_ + spare_crossings; }

  void expect(const Event& event) {
    if (event.x < slab_.right) events_.push(event);
  }

  StopId stop_on(const Bow& bow) { return found_.stops.add({{now_, bow.height_at(now_)}, {}}); }

  void enter_slab() {
    for (const LinkId link : slab_.starts) {
      expect({runs_right(link) ? loops_[link].from.x : loops_.to(link).x, nullptr, link, {}});
    }
    Slot* top = nullptr;
    for (const LinkId& link : slab_.entering) {
      const Bow bow = loops_.bow(link);
      const FaceId above = &link == &slab_.entering.back() ? Overlay::outside : found_.faces.add({});
      result_.entries.push_back({stop_on(bow), above});
      top = &insert(link, bow, top, nullptr, above, result_.entries.back().stop);
      watch(top->below);
    }
  }

  /// The next slab has the links in the order of their heights. Where rounding left them in another, they cross here.
  void leave_slab() {
    now_ = slab_.right;
    Slot* next = line_.empty() ? nullptr : &*line_.begin();
    for (const LinkId link : slab_.leaving) {
      Slot* slot = next;
      std::size_t too_high = 0;
      for (; slot->link != link; slot = slot->above) ++too_high;
      for (; too_high > 0; --too_high) cross(*slot->below);
      next = slot->above;
    }
    for (Slot& slot : line_) {
      survey(&slot);
      result_.exits.push_back({stop_on(slot.bow), slot.face});
      end_leg(slot, result_.exits.back().stop);
    }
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
      occupy(slot, next, loops_.bow(next));
      watch(slot.below);
      watch(&slot);
    } else if (const auto [lower, upper] = with_partner(slot, next); lower != nullptr) {
      // What lies between two links that end together passes through their end.
      while (lower->above != upper) cross(*lower);
      leave(*lower, *upper);
    }
  }

  /// The lower and the upper of a slot and that of `partner`. Null if that has yet to arrive, at this same x.
  static std::pair<Slot*, Slot*> with_partner(Slot& slot, LinkId partner) {
    for (Slot *up = slot.above, *down = slot.below; up != nullptr || down != nullptr;) {
      if (up != nullptr && up->link == partner) return {&slot, up};
      if (down != nullptr && down->link == partner) return {down, &slot};
      if (up != nullptr) up = up->above;
      if (down != nullptr) down = down->below;
    }
    return {};
  }

  /// Takes out one slot, or two neighbours.
  void leave(Slot& lower, Slot& upper) {
    Slot* below = lower.below;
    const StopId stop = found_.stops.add({lower.bow.right, {}});
    for (Slot* slot : {below, &lower, &upper}) survey(slot);
    if (face_below(lower) != upper.face) result_.confluences.emplace_back(face_below(lower), upper.face);
    if (&upper != &lower) remove(upper, stop);
    remove(lower, stop);
    watch(below);
  }

  void cross(Slot& lower) {
    Slot& upper = *lower.above;
    // The height of a steep bow says little.
    const Bow &a = lower.bow, &b = upper.bow;
    const StopId stop = stop_on(a.flatness_at(now_) > b.flatness_at(now_) ? a : b);
    for (Slot* slot : {lower.below, &lower, &upper}) survey(slot);
    end_leg(lower, stop);
    end_leg(upper, stop);
    lower.swap_nodes(upper);
    connect(lower.below, &upper);
    connect(&lower, upper.above);
    connect(&upper, &lower);
    lower.face = std::exchange(upper.face, found_.faces.add({}));
    begin_leg(upper, stop);
    begin_leg(lower, stop);
    for (Slot* slot : {upper.below, &upper, &lower}) watch(slot);
    count_crossing();
  }

  void count_crossing() {
    ++crossings_;
    if (task_.patience == Patience::while_sparse && !is_sparse()) task_.is_given_up = true;
    if (crossings_ % crossings_between_checks != 0) return;
    check_count(2 * static_cast<double>(task_.crossings += crossings_between_checks),
                "stretches between the offsets' crossings", "use a smaller distance");
  }

  static void connect(Slot* below, Slot* above) {
    if (below != nullptr) below->above = above;
    if (above != nullptr) above->below = below;
  }

  Slot& insert(LinkId link, const Bow& bow, Slot* below, Slot* above, FaceId face, StopId stop) {
    if (spare_.empty()) spare_.push_back(&slots_.emplace_back());
    Slot& slot = *spare_.back();
    spare_.pop_back();
    line_.insert_before(above != nullptr ? line_.iterator_to(*above) : line_.end(), slot);
    connect(below, &slot);
    connect(&slot, above);
    slot.face = face;
    slot.since = now_;
    occupy(slot, link, bow);
    begin_leg(slot, stop);
    return slot;
  }

  void remove(Slot& slot, StopId stop) {
    end_leg(slot, stop);
    connect(slot.below, slot.above);
    line_.erase(line_.iterator_to(slot));
    slot.link = {};
    spare_.push_back(&slot);
  }

  void occupy(Slot& slot, LinkId link, const Bow& bow) {
    slot.link = link;
    slot.bow = bow;
    expect({bow.right.x, &slot, link, {}});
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
  void watch(Slot* slot) {
    if (slot == nullptr || slot->above == nullptr || slot->bow.top() + margins_.slit < slot->above->bow.bottom())
      return;
    if (const auto x = next_crossing(slot->bow, slot->above->bow, now_, margins_)) {
      expect({*x, slot, slot->link, slot->above->link});
    }
  }

  /// Measures the gap above a slot, which is about to change, halfway through its life.
  void survey(Slot* slot) {
    if (slot == nullptr) return;
    const double since = std::exchange(slot->since, now_), x = (since + now_) / 2;
    Overlay::Face& face = found_.faces[slot->face];
    if (face.width >= task_.wide_enough || face.is_buried || slot->above == nullptr || now_ - since <= margins_.noise)
      return;
    const Bow &floor = slot->bow, &ceiling = slot->above->bow;
    const double low = floor.height_at(x), high = ceiling.height_at(x);
    const double width = (high - low) * std::max(floor.flatness_at(x), ceiling.flatness_at(x));
    if (width > face.width) face = {{x, (low + high) / 2}, width};
  }

  SweepTask& task_;
  const Slab& slab_;
  const Loops& loops_;
  Margins margins_;
  double now_;
  std::size_t crossings_ = 0, links_passed_ = 0;
  std::deque<Slot> slots_;
  std::vector<Slot*> spare_;
  boost::intrusive::multiset<Slot> line_;  // only to search in: slots are placed by position, and never compared
  Calendar<Event> events_;
  Overlay found_;
  SlabOverlay result_;
};

}  // namespace

SlabOverlay sweep(SweepTask& task, const Slab& slab) { return Sweep(task, slab).run(); }

}  // namespace planeflow::geometry::distances
