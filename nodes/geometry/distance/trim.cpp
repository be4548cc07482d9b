// Changing over to the other path at every crossing splits the paths into loops that do not cross (Seifert's circles).
// The winding number to the right of such a loop is the same all along it, so one probe tells if it is on the outline.
#include "nodes/geometry/distance/trim.hpp"

#include <atomic>

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/id.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/adjust.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/intersect/intersect.hpp"

namespace planeflow::geometry::distances {
namespace {

using intersect::Incidences;
using intersect::Meeting;
using intersect::MeetingKind;

/// Crossings nearer than this share of the drawing's size may be out of order. Rounding moves one at an angle of 1e-5
/// about as far. Much more, and large drawings would have such a pair by chance.
constexpr double crowding = 1e-10;

// Shares of the tolerance.
/// A probe is the centre of a disc that all but touches a loop. Fitting moves a loop by less than its radius.
constexpr double probe_step = 0.6;
constexpr double probe_radius = 0.58;
/// More than the gap between disc and loop. Another cut this near the loop may run through that gap.
constexpr double hair = 1.0 / 16;
/// Parts shorter than this are left out of the result.
constexpr double crumb = 1.0 / 16;

/// A stretch of a path from one crossing to the next. On a closed path `to` may exceed the number of pieces.
struct Leg {
  std::uint32_t path = 0;
  double from = 0, to = 0;
  Point end;
  Id<Leg> next;  ///< on the other path at the crossing; none if this one stops at a free end
};

using Loop = std::vector<Id<Leg>>;

/// Each crossing starts two legs, numbered 2 i and 2 i + 1. Closed paths that nothing crosses come after those.
std::optional<IdVector<Id<Leg>, Leg>> make_legs(std::span<const Path* const> paths, std::span<const Meeting> crossings,
                                                double least_gap) {
  using PathId = Id<Path>;
  IdVector<Id<Leg>, Leg> legs;
  legs.items.reserve(2 * crossings.size());
  for (const Meeting& crossing : crossings) {
    for (const std::size_t side : {0, 1}) legs.add({.path = crossing.paths[side], .from = crossing.t[side]});
  }
  Groups<PathId, Id<Leg>> on_path(paths.size(), [&](const auto& add) {
    for (std::size_t i = 0; i < legs.size(); ++i) add(PathId(legs.items[i].path), Id<Leg>(i));
  });

  std::atomic<bool> is_crowded = false;
  parallel_for(paths.size(), 16, [&](std::size_t path) {
    const std::span<Id<Leg>> own = on_path[PathId(path)];
    std::sort(own.begin(), own.end(),
              [&](auto a, auto b) { return std::pair(legs[a].from, a) < std::pair(legs[b].from, b); });
    for (std::size_t k = 0; k < own.size(); ++k) {
      const bool wraps = k + 1 == own.size();
      if (wraps && !paths[path]->closed) break;
      const Id<Leg> onward = own[wraps ? 0 : k + 1];
      Leg& leg = legs[own[k]];
      leg.to = legs[onward].from + (wraps ? static_cast<double>(paths[path]->pieces.size()) : 0);
      leg.end = crossings[onward.index / 2].at;
      leg.next = Id<Leg>(onward.index ^ 1U);
      const bool is_other = onward.index / 2 != own[k].index / 2;
      if (is_other && distance(crossings[own[k].index / 2].at, leg.end) < least_gap) is_crowded = true;
    }
  });
  if (is_crowded) return std::nullopt;

  for (std::uint32_t path = 0; path < paths.size(); ++path) {
    const std::vector<Piece>& pieces = paths[path]->pieces;
    if (!paths[path]->closed || !on_path[PathId(path)].empty()) continue;
    legs.add({path, 0, static_cast<double>(pieces.size()), end(pieces.back()), Id<Leg>(legs.size())});
  }
  return legs;
}

std::vector<Loop> closed_loops(const IdVector<Id<Leg>, Leg>& legs) {
  std::vector<Loop> loops;
  std::vector<bool> seen(legs.size());
  Loop loop;
  for (std::size_t first = 0; first < legs.size(); ++first) {
    loop.clear();
    Id<Leg> leg(first);
    for (; leg && !seen[leg.index]; leg = legs[leg].next) {
      seen[leg.index] = true;
      loop.push_back(leg);
    }
    if (!loop.empty() && leg == loop.front()) loops.push_back(loop);
  }
  return loops;
}

enum class Verdict : std::uint8_t { outline, buried, unclear };

class Trimmer {
 public:
  Trimmer(const Curves& cuts, std::span<const Path* const> paths, const IdVector<Id<Leg>, Leg>& legs, double tolerance)
      : paths_(paths), legs_(legs), to_cuts_(cuts, tolerance / 128), tolerance_(tolerance) {}

  /// Looks for a point to the right of the loop with no cut in between. A loop that has no room for one is buried.
  Verdict judge(const Loop& loop, const std::function<bool(Point)>& is_clear) const {
    std::optional<Verdict> verdict;
    bool is_nearly_clear = false;
    for (const double share : {0.5, 0.1, 0.9, 0.3, 0.7}) {
      for_each_part(loop, [&](const Piece& piece, double from, double to, Point /*end*/) {
        const double t = from + share * (to - from);
        const Point base = point_at(piece, t);
        const Point probe = base - probe_step * tolerance_ * perpendicular(tangent_at(piece, t));
        if (to_cuts_.is_within(probe, probe_radius * tolerance_)) return true;
        if (!is_clear(probe)) {
          verdict = Verdict::buried;
        } else if (!to_cuts_.is_within(base, hair * tolerance_, &piece)) {
          verdict = Verdict::outline;
        }
        is_nearly_clear = true;
        return !verdict;
      });
      if (verdict) return *verdict;
    }
    const auto emerges = [&](Id<Leg> leg) { return this->emerges(legs_[leg]); };
    return is_nearly_clear && std::none_of(loop.begin(), loop.end(), emerges) ? Verdict::unclear : Verdict::buried;
  }

  Path path_of(const Loop& loop) const {
    Path path{{}, true};
    const Point first = legs_[loop.back()].end;
    Point pen = first;
    for_each_part(loop, [&](const Piece& piece, double from, double to, Point end) {
      if (std::max(distance(pen, end), distance(pen, point_at(piece, (from + to) / 2))) > crumb * tolerance_) {
        append_with_ends(from == 0 && to == 1 ? piece : part(piece, from, to), pen, end, path.pieces);
        pen = end;
      }
      return true;
    });
    if (pen != first) {
      const Piece last = path.pieces.back();
      path.pieces.pop_back();
      append_with_ends(last, start(last), first, path.pieces);
    }
    return path;
  }

 private:
  Point tangent_on(const Leg& leg, double t) const {
    const std::vector<Piece>& pieces = paths_[leg.path]->pieces;
    return tangent_at(pieces[static_cast<std::size_t>(t) % pieces.size()], t - std::floor(t));
  }

  /// Whether the leg ends by coming out from under the other path, so that its loop winds one deeper than the other.
  bool emerges(const Leg& leg) const {
    const Leg& next = legs_[leg.next];
    return cross(tangent_on(leg, leg.to), tangent_on(next, next.from)) > 0;
  }

  /// Calls visit(piece, from, to, end) along a loop, for as long as it returns true.
  template <class Visit>
  void for_each_part(const Loop& loop, const Visit& visit) const {
    for (const Id<Leg> id : loop) {
      const Leg& leg = legs_[id];
      const std::vector<Piece>& pieces = paths_[leg.path]->pieces;
      for (auto index = static_cast<std::size_t>(leg.from); static_cast<double>(index) < leg.to; ++index) {
        const Piece& piece = pieces[index % pieces.size()];
        const double from = leg.from - static_cast<double>(index), to = leg.to - static_cast<double>(index);
        if (!visit(piece, std::max(from, 0.0), std::min(to, 1.0), to <= 1 ? leg.end : end(piece))) return;
      }
    }
  }

  std::span<const Path* const> paths_;
  const IdVector<Id<Leg>, Leg>& legs_;
  Proximity to_cuts_;
  double tolerance_;
};

}  // namespace

std::optional<std::vector<Path>> trim(const Curves& cuts, double tolerance,
                                      const std::function<bool(Point)>& is_clear) {
  const std::vector<const Path*> paths = bounded_paths(cuts, "outline");
  const Box extent = bounds(cuts);
  const double least_gap = std::max(crowding * extent.size(), 16 * rounding_margin(extent));
  Incidences found = intersect::incidences(cuts, least_gap / 4);
  if (!found.covered.empty()) return std::nullopt;
  std::erase_if(found.meetings, [](const Meeting& meeting) { return meeting.kind == MeetingKind::touch; });
  const auto is_overlap = [](const Meeting& meeting) { return meeting.kind == MeetingKind::overlap; };
  if (std::any_of(found.meetings.begin(), found.meetings.end(), is_overlap)) return std::nullopt;

  const auto legs = make_legs(paths, found.meetings, least_gap);
  if (!legs) return std::nullopt;
  const std::vector<Loop> loops = closed_loops(*legs);
  const Trimmer trimmer(cuts, paths, *legs, tolerance);
  std::atomic<bool> is_unclear = false;
  std::vector<Path> outline = parallel_collect<Path>(loops.size(), 32, [&](std::size_t i, std::vector<Path>& out) {
    const Verdict verdict = trimmer.judge(loops[i], is_clear);
    if (verdict == Verdict::unclear) is_unclear = true;
    if (verdict != Verdict::outline) return;
    if (Path path = trimmer.path_of(loops[i]); !path.pieces.empty()) out.push_back(std::move(path));
  });
  if (is_unclear) return std::nullopt;
  return outline;
}

}  // namespace planeflow::geometry::distances
