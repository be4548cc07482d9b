#include "nodes/geometry/intersect/intersect.hpp"

#include <atomic>
#include <tuple>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/id.hpp"
#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/intersect/classify.hpp"
#include "nodes/geometry/intersect/copies.hpp"
#include "nodes/geometry/intersect/hubs.hpp"
#include "nodes/geometry/intersect/pairs.hpp"

namespace planeflow::geometry::intersect {
namespace {

using PathId = Id<struct PathTag>;

/// The paths to intersect: all with all, or those before `divide` with the rest.
struct Problem {
  std::vector<const Path*> paths;
  std::optional<std::uint32_t> divide;
  Box box;

  void add(const Curves& curves) {
    box.add(bounds(curves));
    for (const Shape& shape : curves) {
      for (const Path& path : shape.paths) paths.push_back(&path);
    }
  }
};

/// Two lines or rays, which may meet far from the drawing.
void add_line_meetings(const Line& a, const Line& b, std::array<std::uint32_t, 2> paths, const Precision& precision,
                       std::vector<Meeting>& out) {
  const Point u = a.b - a.a, v = b.b - b.a, off = b.a - a.a;
  const double slack_a = precision.contact / norm(u), slack_b = precision.contact / norm(v);
  if (std::abs(cross(u, v)) > precision.grain * (norm(u) + norm(v))) {
    const double s = cross(off, v) / cross(u, v), t = cross(off, u) / cross(u, v);
    if ((a.ray && s < -slack_a) || (b.ray && t < -slack_b)) return;
    const bool ends = (a.ray && s <= slack_a) || (b.ray && t <= slack_b);
    out.push_back({a.at(s), paths, {s, t}, ends ? MeetingKind::touch : MeetingKind::cross});
  } else if (std::abs(cross(off, u)) <= precision.contact * norm(u)) {
    // Of a shared stretch, only the finite ends can be given.
    const double s = dot(off, u) / dot(u, u), t = -dot(off, v) / dot(v, v);
    const bool back_to_back = a.ray && b.ray && dot(u, v) < 0 && std::abs(s) <= slack_a;
    const MeetingKind kind = back_to_back ? MeetingKind::touch : MeetingKind::overlap;
    if (a.ray && (!b.ray || t >= -slack_b)) out.push_back({a.a, paths, {0, t}, kind});
    if (b.ray && (!a.ray || s >= -slack_a)) out.push_back({b.a, paths, {s, 0}, kind});
  }
}

/// The paths that are lines or rays. They meet each other by formula, wherever that is.
class Lines {
 public:
  Lines(const Chains& chains, const Fans& fans) : chains_(chains), fans_(fans) {
    for (std::uint32_t path = 0; path < chains.of_path.size(); ++path) {
      if (chains.of_path[path].line != nullptr) by_fan_.push_back(path);
    }
    std::ranges::stable_sort(by_fan_, {}, [&](std::uint32_t path) { return fan_of(path); });
  }

  /// Calls visit(other) for the lines that one must be tried against, which are at least all the later ones outside its
  /// fan.
  void for_each_partner(std::uint32_t path, const auto& visit) const {
    const Fan fan = fan_of(path);
    auto skipped = std::ranges::equal_range(by_fan_, fan, {}, [&](std::uint32_t other) { return fan_of(other); });
    if (fan == Fan::none) skipped = {skipped.end(), skipped.end()};
    std::for_each(by_fan_.begin(), skipped.begin(), visit);
    std::for_each(skipped.end(), by_fan_.end(), visit);
    if (fan == Fan::none) return;
    const auto first_of = [](const Fans::Pair& pair) { return pair[0]; };
    for (const Fans::Pair pair :
         std::ranges::equal_range(fans_.close_pairs(), chains_.of_path[path].begin, {}, first_of)) {
      if (chains_.line_of(pair[1]) != nullptr) visit(chains_.links[pair[1]].path);
    }
  }

 private:
  Fan fan_of(std::uint32_t path) const {
    const Chain& chain = chains_.of_path[path];
    return chain.begin < chain.end ? fans_.of(chain.begin) : Fan::none;
  }

  const Chains& chains_;
  const Fans& fans_;
  std::vector<std::uint32_t> by_fan_;
};

/// Copies the contacts of one path, by the other path and then along their own.
void put_in_order(std::span<const Contact* const> contacts, std::vector<Contact>& out) {
  struct Place {
    std::uint32_t other_path, position;
    double start;
  };
  std::vector<Place> places(contacts.size());
  for (std::uint32_t i = 0; i < places.size(); ++i) places[i] = {contacts[i]->paths[1], i, start_of_run(*contacts[i])};
  std::ranges::sort(places, {}, [](const Place& place) { return std::pair(place.other_path, place.start); });
  out.clear();
  for (const Place& place : places) out.push_back(*contacts[place.position]);
}

/// What one path has in common with itself and with later ones, in order along it.
Incidences incidences_of(std::uint32_t path, std::span<const Contact> contacts, const Lines& lines,
                         const Problem& problem, const Chains& chains, const Precision& precision) {
  Incidences found;
  found.meetings.reserve(contacts.size());
  for (std::size_t begin = 0, end = 0; begin < contacts.size(); begin = end) {
    while (end < contacts.size() && contacts[end].paths[1] == contacts[begin].paths[1]) ++end;
    classify(contacts.subspan(begin, end - begin), chains, precision, found);
  }
  if (const Line* line = chains.of_path[path].line) {
    lines.for_each_partner(path, [&](std::uint32_t other) {
      if (other >= problem.divide.value_or(path + 1))
        add_line_meetings(*line, *chains.of_path[other].line, {path, other}, precision, found.meetings);
    });
  }
  std::sort(found.meetings.begin(), found.meetings.end(), [](const Meeting& a, const Meeting& b) {
    return std::tie(a.t[0], a.paths[1], a.t[1]) < std::tie(b.t[0], b.paths[1], b.t[1]);
  });
  return found;
}

/// Lines are left out, as they may meet so far away that rounding exceeds any share of the drawing.
bool is_on_paths(const Meeting& meeting, const Problem& problem, const Precision& precision) {
  return std::ranges::all_of(std::array{0, 1}, [&](int side) {
    const std::vector<Piece>& pieces = problem.paths[meeting.paths[side]]->pieces;
    if (std::holds_alternative<Line>(pieces.front())) return true;
    const std::size_t index = std::min(static_cast<std::size_t>(meeting.t[side]), pieces.size() - 1);
    // Doubles cannot name every point beside a formula's tip.
    if (std::holds_alternative<FormulaPiece>(pieces[index])) return true;
    return distance(point_at(pieces[index], meeting.t[side] - static_cast<double>(index)), meeting.at) <=
           precision.tangency();
  });
}

/// Empties the spare copies among the paths of each side, and returns their stretches.
std::vector<CoveredStretch> drop_copies(Problem& problem, const Precision& precision) {
  static const Path nothing;
  const std::size_t divide = problem.divide.value_or(0);
  std::vector<CoveredStretch> covered;
  const auto all = std::span<const Path*>(problem.paths);
  for (const auto side : {all.first(divide), all.subspan(divide)}) {
    for (const std::uint32_t i : spare_copies(side, problem.box, precision)) {
      covered.push_back({static_cast<std::uint32_t>(&side[i] - problem.paths.data()), 0,
                         static_cast<double>(side[i]->pieces.size())});
      side[i] = &nothing;
    }
  }
  return covered;
}

/// By the path of their first link.
Groups<PathId, const Contact*> by_path(std::span<const std::vector<Contact>> contacts, const Chains& chains) {
  const std::size_t shares = std::min<std::size_t>(1 + contacts.size() / 32, 4);
  return {chains.of_path.size(), shares, [&](std::size_t share, const auto& add) {
            for (std::size_t k = share * contacts.size() / shares; k < (share + 1) * contacts.size() / shares; ++k) {
              for (const Contact& contact : contacts[k]) add(PathId(contact.paths[0]), &contact);
            }
          }};
}

/// By the first path of each pair. Appends the passages through hubs.
std::vector<Incidences> incidences_by_path(const Problem& problem, const Precision& precision,
                                           std::vector<HubPassage>& passages) {
  const Chains chains(problem.paths, problem.box, precision);
  const Fans fans = fans_of(chains, problem.divide, precision, passages);
  const auto contacts = all_contacts(chains, problem.divide, fans, problem.box, precision);
  const Groups<PathId, const Contact*> of_path = by_path(contacts, chains);
  const Lines lines(chains, fans);

  std::vector<Incidences> parts(problem.divide.value_or(problem.paths.size()));
  std::atomic<std::size_t> total = 0;
  // By place, so that a path's neighbours are still in the cache.
  std::vector<Box> places(parts.size());
  for (std::size_t path = 0; path < parts.size(); ++path) {
    const Chain& chain = chains.of_path[path];
    places[path].add(chain.begin < chain.end ? chains.links[chain.begin].span.curve.start() : problem.box.min);
  }
  const BoxTree by_place(places);
  parallel_chunks(parts.size(), 64, [&](std::size_t begin, std::size_t end) {
    std::vector<Contact> own;
    for (const std::uint32_t path : by_place.order().subspan(begin, end - begin)) {
      put_in_order(of_path[PathId(path)], own);
      for (const Contact& contact : own) __builtin_prefetch(&chains.links[contact.links[1]].to);
      parts[path] = incidences_of(path, own, lines, problem, chains, precision);
      check_meetings(total += parts[path].meetings.size());
    }
  });
  return parts;
}

Incidences solve(Problem problem, const Precision& precision) {
  Incidences all{.covered = drop_copies(problem, precision)};
  const std::vector<Incidences> parts = incidences_by_path(problem, precision, all.passages);
  std::size_t total = 0;
  for (const Incidences& part : parts) total += part.meetings.size();
  all.meetings.reserve(total);
  for (const Incidences& part : parts) {
    all.meetings.insert(all.meetings.end(), part.meetings.begin(), part.meetings.end());
    all.covered.insert(all.covered.end(), part.covered.begin(), part.covered.end());
  }
  invariant("every meeting lies on both its paths", [&] {
    return std::ranges::all_of(all.meetings,
                               [&](const Meeting& meeting) { return is_on_paths(meeting, problem, precision); });
  });
  return all;
}

/// Of the meetings at one place, keeps the first pair of the kind that takes precedence.
void merge_places(std::vector<Meeting>& meetings, const Box& drawing, const Precision& precision) {
  // Sweeps in a direction that drawings do not favour, so that few places are level with each other.
  constexpr Point sweep{0.8312, 0.5559};
  constexpr double farthest = 0x1p61;
  Buffer<Keyed> order(meetings.size());
  parallel_for(meetings.size(), 8192, [&](std::size_t i) {
    const double level = std::clamp(dot(meetings[i].at - drawing.min, sweep) / precision.contact, -farthest, farthest);
    order[i] = {static_cast<std::uint64_t>(static_cast<std::int64_t>(level) + static_cast<std::int64_t>(farthest)),
                static_cast<std::uint32_t>(i)};
  });
  sort_by_key(order);

  std::vector<bool> dropped(meetings.size());
  const auto wide = static_cast<std::uint64_t>(precision.tangency() / precision.contact) + 2;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const std::uint32_t own = order[i].item;
    const auto merge_with = [&](std::uint32_t other) {
      const Meeting &a = meetings[own], &b = meetings[other];
      const bool crossings = a.kind == MeetingKind::cross && b.kind == MeetingKind::cross;
      if (dropped[other] || distance(a.at, b.at) > (crossings ? precision.contact : precision.tangency())) return;
      dropped[std::tie(a.kind, b.paths, other) > std::tie(b.kind, a.paths, own) ? other : own] = true;
    };
    const bool is_alone = (i == 0 || order[i].key - order[i - 1].key > wide) &&
                          (i + 1 == order.size() || order[i + 1].key - order[i].key > wide);
    if (is_alone) continue;
    // Crossings may be very many, and look only for each other. The other kinds look further, and back as well.
    const bool is_crossing = meetings[own].kind == MeetingKind::cross;
    for (std::size_t j = i; !is_crossing && j > 0 && order[i].key - order[j - 1].key <= wide && !dropped[own]; --j)
      merge_with(order[j - 1].item);
    const std::uint64_t last = order[i].key + (is_crossing ? 1 : wide);
    for (std::size_t j = i + 1; j < order.size() && order[j].key <= last && !dropped[own]; ++j)
      merge_with(order[j].item);
  }
  std::size_t kept = std::find(dropped.begin(), dropped.end(), true) - dropped.begin();
  for (std::size_t i = kept; i < meetings.size(); ++i) {
    if (!dropped[i]) meetings[kept++] = meetings[i];
  }
  meetings.resize(kept);
}

std::vector<Meeting> places(const Problem& problem) {
  if (problem.box.size() == 0) return {};
  const Precision precision(problem.box, infinity);
  std::vector<Meeting> meetings = solve(problem, precision).meetings;
  merge_places(meetings, problem.box, precision);
  if (!problem.divide) return meetings;
  for (Meeting& meeting : meetings) meeting.paths[1] -= *problem.divide;
  return meetings;
}

}  // namespace

std::vector<Meeting> intersect(const Curves& curves) {
  Problem problem;
  problem.add(curves);
  return places(problem);
}

std::vector<Meeting> intersect(const Curves& first, const Curves& second) {
  Problem problem;
  problem.add(first);
  problem.divide = problem.paths.size();
  problem.add(second);
  return places(problem);
}

Incidences incidences(const Curves& curves, double at_most) {
  Problem problem;
  problem.add(curves);
  return problem.box.size() > 0 ? solve(problem, Precision(problem.box, at_most)) : Incidences{};
}

}  // namespace planeflow::geometry::intersect
