#include "nodes/geometry/ornament/interlace.hpp"

#include <map>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/union_find.hpp"

namespace planeflow::geometry::ornament {
namespace {

using intersect::HubPassage;
using intersect::Incidences;
using intersect::Meeting;
using intersect::MeetingKind;

/// Meetings at one place may be this many tolerances apart along a strand.
constexpr double spread = 8;

bool is_plain(const Knot& knot) { return knot.passes.size() == 2 && knot.passes[0].crossings == 1; }

/// Makes a knot of meetings.
class Tying {
 public:
  Tying(Point at, std::span<const Ruler> strands, double reach, double tolerance)
      : knot_{at, {}}, strands_(strands), same_pass_(3 * reach + spread * tolerance), tolerance_(tolerance) {}

  void add(const Meeting& meeting) {
    const std::uint32_t a = pass_at(meeting.paths[0], meeting.t[0]), b = pass_at(meeting.paths[1], meeting.t[1]);
    if (meeting.kind == MeetingKind::cross && a != b) crossings_.push_back({std::minmax(a, b), meeting.at});
  }

  void add(const HubPassage& passage) {
    const std::uint32_t pass = pass_at(passage.path, passage.t);
    knot_.passes[pass].crossings += passage.crossings;
    hubs_[pass] = passage.hub;
  }

  Knot finish() && {
    std::erase_if(crossings_, [&](const Crossing& crossing) {  // those that a hub has counted
      const auto a = hubs_.find(crossing.passes.first), b = hubs_.find(crossing.passes.second);
      return a != hubs_.end() && b != hubs_.end() && a->second == b->second;
    });
    // A crossing at a joint of a strand may be listed for the piece on either side.
    std::ranges::stable_sort(crossings_, {}, &Crossing::passes);
    std::vector<Point> known;
    for (std::size_t i = 0; i < crossings_.size(); ++i) {
      const Crossing& crossing = crossings_[i];
      if (i > 0 && crossing.passes != crossings_[i - 1].passes) known.clear();
      if (std::ranges::any_of(known, [&](Point p) { return distance(p, crossing.at) <= 2 * tolerance_; })) continue;
      known.push_back(crossing.at);
      for (const std::uint32_t pass : {crossing.passes.first, crossing.passes.second}) ++knot_.passes[pass].crossings;
    }
    return std::move(knot_);
  }

 private:
  struct Crossing {
    std::pair<std::uint32_t, std::uint32_t> passes;
    Point at;
  };

  /// The first pass that is near a place on a strand, or else a new one.
  std::uint32_t pass_at(std::uint32_t strand, double t) {
    const Ruler& ruler = strands_[strand];
    const double along = ruler.distance_to(t), to_end = std::min(along, ruler.length() - along);
    std::map<double, std::uint32_t>& own = passes_[strand];
    auto found = static_cast<std::uint32_t>(knot_.passes.size());
    if (!own.empty()) {
      const auto next = own.lower_bound(along);
      for (const auto near :
           {next == own.end() ? own.begin() : next, std::prev(next == own.begin() ? own.end() : next)}) {
        if (ruler.apart(near->first, along) <= same_pass_) found = std::min(found, near->second);
      }
    }
    if (found < knot_.passes.size()) return found;
    own.emplace(along, found);
    knot_.passes.push_back({strand, along, !ruler.path().closed && to_end <= tolerance_});
    return found;
  }

  Knot knot_;
  std::span<const Ruler> strands_;
  double same_pass_, tolerance_;
  std::map<std::uint32_t, std::map<double, std::uint32_t>> passes_;  // by strand, and along it
  std::map<std::uint32_t, std::uint32_t> hubs_;                      // of the passes that go through one
  std::vector<Crossing> crossings_;
};

std::vector<Knot> knots_of(std::span<const Ruler> strands, const Incidences& incidences, double reach,
                           double tolerance) {
  const std::vector<Meeting>& meetings = incidences.meetings;
  std::vector<Box> boxes;  // of the meetings, and then of the passages
  boxes.reserve(meetings.size() + incidences.passages.size());
  for (const Meeting& meeting : meetings) boxes.push_back({meeting.at, meeting.at});
  for (const HubPassage& passage : incidences.passages) boxes.push_back({passage.at, passage.at});
  const BoxTree tree(boxes);
  std::vector<bool> is_taken(boxes.size());
  std::vector<Knot> knots;
  std::vector<std::uint32_t> near;
  for (std::size_t i = 0; i < meetings.size(); ++i) {
    if (is_taken[i]) continue;
    near.clear();
    tree.search(boxes[i].grown(reach), [&](std::uint32_t other) {
      if (!is_taken[other] && distance(meetings[i].at, boxes[other].min) <= reach) near.push_back(other);
    });
    std::ranges::sort(near);
    Tying tying(meetings[i].at, strands, reach, tolerance);
    for (const std::uint32_t other : near) {
      is_taken[other] = true;
      if (other < meetings.size()) {
        tying.add(meetings[other]);
      } else {
        tying.add(incidences.passages[other - meetings.size()]);
      }
    }
    Knot knot = std::move(tying).finish();
    if (knot.passes.size() > 1 && !std::ranges::all_of(knot.passes, &Pass::is_end)) knots.push_back(std::move(knot));
  }
  return knots;
}

/// A pass, by its position.
struct Stop {
  std::uint32_t knot, pass;
};

std::vector<std::vector<Stop>> routes_of(std::size_t strands, const std::vector<Knot>& knots) {
  std::vector<std::vector<Stop>> routes(strands);
  for (std::uint32_t k = 0; k < knots.size(); ++k) {
    for (std::uint32_t i = 0; i < knots[k].passes.size(); ++i) routes[knots[k].passes[i].strand].push_back({k, i});
  }
  for (std::vector<Stop>& route : routes)
    std::ranges::stable_sort(route, {}, [&](Stop stop) { return knots[stop.knot].passes[stop.pass].along; });
  return routes;
}

/// Sets of the claims "this pass of this plain crossing is on top" that stand or fall together.
class Claims {
 public:
  explicit Claims(std::size_t knots) : sets_(2 * knots) {}

  /// False, and nothing changes, if that contradicts what is known.
  bool tie(Stop a, Stop b, bool alike) {
    const std::uint32_t first = number(a), second = number(b) ^ (alike ? 0 : 1);
    if (sets_.find(first) == sets_.find(second ^ 1)) return false;
    sets_.unite(first, second);
    sets_.unite(first ^ 1, second ^ 1);
    return true;
  }

  bool holds(Stop stop) { return sets_.find(number(stop)) < sets_.find(number(stop) ^ 1); }

 private:
  static std::uint32_t number(Stop stop) { return 2 * stop.knot + stop.pass; }

  UnionFind sets_;
};

/// A crowded knot counts for as many crossings as it would fall apart into, which keeps the pattern in step beyond it.
void alternate(std::span<const Stop> route, bool closed, Claims& claims, Interlacing& out) {
  std::optional<Stop> last;
  std::uint32_t between = 0;
  for (std::size_t i = 0; i < (closed ? 2 : 1) * route.size(); ++i) {
    const Stop stop = route[i % route.size()];
    const Knot& knot = out.knots[stop.knot];
    if (!is_plain(knot)) {
      between += knot.passes[stop.pass].crossings;
      continue;
    }
    if (last && !claims.tie(*last, stop, between % 2 == 1) && between == 0) out.lapses.push_back(knot.at);
    if (i >= route.size()) return;
    last = stop;
    between = 0;
  }
}

}  // namespace

Interlacing interlace(std::span<const Ruler> strands, const Incidences& incidences, bool flip, double reach,
                      double tolerance) {
  Interlacing out{knots_of(strands, incidences, reach, tolerance), {}};
  const std::vector<std::vector<Stop>> routes = routes_of(strands.size(), out.knots);
  Claims claims(out.knots.size());
  for (std::size_t i = 0; i < strands.size(); ++i) alternate(routes[i], strands[i].path().closed, claims, out);

  std::vector<std::optional<std::uint32_t>> tops(out.knots.size());
  for (std::uint32_t k = 0; k < tops.size(); ++k) {
    if (is_plain(out.knots[k])) tops[k] = claims.holds({k, 0}) != flip ? 0 : 1;
  }
  // How many knots a strand has passed since it was last on top.
  const auto time_under = [&](const Pass& pass) {
    const std::vector<Stop>& route = routes[pass.strand];
    auto stop =
        std::ranges::lower_bound(route, pass.along, {}, [&](Stop s) { return out.knots[s.knot].passes[s.pass].along; });
    constexpr int memory = 8;
    int time = 0;
    for (; time < memory && stop != route.begin() && tops[stop[-1].knot] != stop[-1].pass; --stop) ++time;
    return pass.is_end ? -1 : time;
  };
  for (std::uint32_t k = 0; k < tops.size(); ++k) {
    const std::vector<Pass>& passes = out.knots[k].passes;
    if (tops[k]) continue;
    const auto top = std::ranges::max_element(passes, {}, [&](const Pass& pass) {
      return std::pair(time_under(pass), (flip ? 1 : -1) * (&pass - passes.data()));
    });
    tops[k] = static_cast<std::uint32_t>(top - passes.begin());
  }
  for (std::size_t k = 0; k < tops.size(); ++k) {
    std::vector<Pass>& passes = out.knots[k].passes;
    std::swap(passes[0], passes[*tops[k]]);
    std::stable_partition(passes.begin(), passes.end(), [](const Pass& pass) { return !pass.is_end; });
  }
  return out;
}

}  // namespace planeflow::geometry::ornament
