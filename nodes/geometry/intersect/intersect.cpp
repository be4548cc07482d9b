#include "nodes/geometry/intersect/intersect.hpp"

#include <atomic>
#include <map>
#include <tuple>

#include "nodes/geometry/core/buffer.hpp"
#include "nodes/geometry/core/fans.hpp"
#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sieve.hpp"
#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/intersect/classify.hpp"
#include "nodes/geometry/intersect/copies.hpp"

namespace planeflow::geometry::intersect {
namespace {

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

void check_meetings(std::size_t count) {
  check_count(static_cast<double>(count), "meetings of curves", "intersect fewer curves at once");
}

/// Whether two neighbours on a chain turn so little that they cannot meet again.
bool runs_on(const Span& a, const Span& b) {
  const auto [u, v] = a.cone();
  const auto [p, q] = b.cone();
  const Point onward = a.axis + b.axis;
  constexpr double margin = 0.1;  // keeps a hairpin's sides out
  return std::min({dot(u, onward), dot(v, onward), dot(p, onward), dot(q, onward)}) > margin;
}

/// Whether two links are of circles, one well inside the other. Halving would take long to part such rings.
bool are_nested_rings(const Problem& problem, const Link& a, const Link& b, const Precision& precision) {
  if (std::min(a.span.curve.degree(), b.span.curve.degree()) <= 3) return false;  // spares reading most pieces
  const auto *s = std::get_if<Arc>(&problem.paths[a.path]->pieces[a.piece]),
             *t = std::get_if<Arc>(&problem.paths[b.path]->pieces[b.piece]);
  return s != nullptr && t != nullptr && s->is_circular() && t->is_circular() &&
         std::abs(s->radius() - t->radius()) - distance(s->center, t->center) >
             precision.tangency() + 1e-11 * (s->radius() + t->radius());
}

/// The rectangle that holds a span. It is a third of a link's size, and decides most pairs.
struct Rectangle {
  Point center, axis;
  Point half;  // of its sides, along the axis and across it

  Rectangle(const Span& span, double margin)
      : center(span.curve.start() + span.length / 2 * span.axis +
               (span.low + span.high) / 2 * perpendicular(span.axis)),
        axis(span.axis),
        half{span.length / 2 + margin, (span.high - span.low) / 2 + margin} {}

  bool is_clear_of(const Rectangle& other) const {
    const Point off = other.center - center;
    const double cosine = std::abs(dot(axis, other.axis)), sine = std::abs(cross(axis, other.axis));
    return std::max(std::abs(cross(axis, off)) - half.y - sine * other.half.x - cosine * other.half.y,
                    std::abs(cross(other.axis, off)) - other.half.y - sine * half.x - cosine * half.y) > 0;
  }
};

/// Of straight links at the free ends of paths, which can only touch there, or overlap. The first two of each side in
/// each place are left out, as their meetings with the others stand for all.
Fans fans_of(const Problem& problem, const Chains& chains, double margin) {
  std::vector<Fans::Blade> blades;
  for (const Chain& chain : chains.of_path) {
    if (chain.closed || chain.line != nullptr || chain.begin == chain.end) continue;
    const Bezier &first = chains.links[chain.begin].span.curve, &last = chains.links[chain.end - 1].span.curve;
    if (first.degree() == 1) blades.push_back({first.start(), first.end(), chain.begin});
    if (last.degree() == 1) blades.push_back({last.end(), last.start(), chain.end - 1});
  }
  if (Fans all(chains.links.size(), blades, margin); all.empty()) return all;
  std::map<std::tuple<double, double, bool>, int> seen;
  std::vector<Fans::Blade> later;
  for (const Fans::Blade& blade : blades) {
    const bool is_first_side = chains.links[blade.item].path < problem.divide.value_or(0);
    if (++seen[{blade.hub.x, blade.hub.y, is_first_side}] > 2) later.push_back(blade);
  }
  return {chains.links.size(), later, margin};
}

std::vector<Contact> all_contacts(const Problem& problem, const Chains& chains, const Precision& precision) {
  const std::vector<Link>& links = chains.links;
  const auto in_first = [&](const Link& link) { return problem.divide && link.path < *problem.divide; };
  const std::size_t offset = std::partition_point(links.begin(), links.end(), in_first) - links.begin();
  std::vector<Box> boxes(links.size());
  Buffer<Rectangle> rectangles(links.size());
  parallel_for(links.size(), 4096, [&](std::size_t i) {
    boxes[i] = links[i].span.curve.hull_bounds().grown(precision.contact);
    rectangles[i] = {links[i].span, precision.reach()};
  });
  const auto capsule = [&](std::size_t i) {
    const Span& span = links[i].span;
    return Capsule{span.curve.start(), span.curve.end(), std::max(-span.low, span.high) + precision.reach()};
  };
  const SlantTree tree{std::span(boxes).subspan(offset), [&](std::uint32_t item) { return capsule(item + offset); }};

  const Fans fans = fans_of(problem, chains, precision.tangency());
  const auto fan_of = [&](std::size_t link) { return fans.of(static_cast<std::uint32_t>(link)); };
  const std::vector<Fan> common =
      fans.empty() ? std::vector<Fan>()
                   : tree.boxes().common_marks([&](std::uint32_t item) { return fan_of(item + offset); });

  std::atomic<std::size_t> total = 0;
  std::vector<Contact> contacts =
      parallel_collect<Contact>(problem.divide ? offset : links.size(), 256, [&](std::size_t k, auto& out) {
        const std::size_t before = out.size(), own = problem.divide ? k : tree.boxes().order()[k];
        const bool on_line = chains.of_path[links[own].path].line != nullptr;
        const auto is_near = [&](std::uint32_t item) {
          return !rectangles[own].is_clear_of(rectangles[item + offset]);
        };
        Sieve sieve(is_near, [&](std::uint32_t item) {
          const std::size_t i = std::min(own, item + offset), j = std::max(own, item + offset);
          if (j == i + 1 && links[i].path == links[j].path && runs_on(links[i].span, links[j].span)) return;
          if (fans.share(static_cast<std::uint32_t>(i), static_cast<std::uint32_t>(j))) return;
          if (are_nested_rings(problem, links[i], links[j], precision)) return;
          if (on_line && chains.of_path[links[item + offset].path].line != nullptr) return;
          find_contacts(links, {static_cast<std::uint32_t>(i), static_cast<std::uint32_t>(j)}, precision, out);
        });
        tree.search_from(
            problem.divide ? 0 : k + 1, boxes[own], capsule(own), [&](std::uint32_t item) { sieve.offer(item); },
            [&](std::uint32_t branch) { return fan_of(own) == Fan::none || common[branch] != fan_of(own); });
        sieve.flush();
        if (out.size() > before) check_meetings(total += out.size() - before);
      });
  for (const Fans::Pair pair : fans.close_pairs()) {
    if (!problem.divide || (pair[0] < offset && offset <= pair[1])) find_contacts(links, pair, precision, contacts);
  }
  return contacts;
}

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

/// What one path has in common with itself and with later ones, in order along it.
Incidences incidences_of(std::uint32_t path, std::span<Contact> contacts, std::span<const std::uint32_t> lines,
                         const Problem& problem, const Chains& chains, const Precision& precision) {
  std::sort(contacts.begin(), contacts.end(), [&](const Contact& a, const Contact& b) {
    return std::pair(a.other_path, start_of_run(a)) < std::pair(b.other_path, start_of_run(b));
  });
  Incidences found;
  found.meetings.reserve(contacts.size());
  for (std::size_t begin = 0, end = 0; begin < contacts.size(); begin = end) {
    while (end < contacts.size() && contacts[end].other_path == contacts[begin].other_path) ++end;
    classify(contacts.subspan(begin, end - begin), chains, precision, found);
  }
  if (const Line* line = chains.of_path[path].line) {
    for (const std::uint32_t later : lines) {
      if (later < problem.divide.value_or(path + 1)) continue;
      add_line_meetings(*line, *chains.of_path[later].line, {path, later}, precision, found.meetings);
    }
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

Incidences solve(Problem problem, const Precision& precision) {
  Incidences all{.covered = drop_copies(problem, precision)};
  const Chains chains(problem.paths, problem.box, precision);
  const std::vector<Contact> contacts = all_contacts(problem, chains, precision);
  std::vector<Keyed> order(contacts.size());
  for (std::uint32_t i = 0; i < contacts.size(); ++i) order[i] = {contacts[i].links[0], i};
  sort_by_key(order);
  std::vector<std::uint32_t> lines;
  std::vector<std::size_t> first_contact{0};
  for (std::uint32_t path = 0; path < problem.paths.size(); ++path) {
    if (chains.of_path[path].line != nullptr) lines.push_back(path);
    std::size_t end = first_contact.back();
    while (end < contacts.size() && order[end].key < chains.of_path[path].end) ++end;
    first_contact.push_back(end);
  }

  std::vector<Incidences> parts(problem.divide.value_or(problem.paths.size()));
  std::atomic<std::size_t> total = 0;
  // By place, so that a path's neighbours are still in the cache.
  std::vector<Box> places(parts.size());
  for (std::size_t path = 0; path < parts.size(); ++path) {
    const Chain& chain = chains.of_path[path];
    places[path].add(chain.begin < chain.end ? chains.links[chain.begin].span.curve.start() : problem.box.min);
  }
  const BoxTree by_place(places);
  parallel_for(parts.size(), 64, [&](std::size_t k) {
    const std::uint32_t path = by_place.order()[k];
    std::vector<Contact> own;
    own.reserve(first_contact[path + 1] - first_contact[path]);
    for (std::size_t i = first_contact[path]; i < first_contact[path + 1]; ++i) own.push_back(contacts[order[i].item]);
    parts[path] = incidences_of(path, own, lines, problem, chains, precision);
    check_meetings(total += parts[path].meetings.size());
  });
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

/// Of the meetings at one place, keeps the first of the kind that takes precedence.
void merge_places(std::vector<Meeting>& meetings, const Box& drawing, const Precision& precision) {
  // Sweeps in a direction that drawings do not favour, so that few places are level with each other.
  constexpr Point sweep{0.8312, 0.5559};
  constexpr double farthest = 0x1p61;
  std::vector<Keyed> order(meetings.size());
  for (std::uint32_t i = 0; i < meetings.size(); ++i) {
    const double level =
        std::clamp(dot(meetings[i].at - drawing.min, sweep) / precision.tangency(), -farthest, farthest);
    order[i] = {static_cast<std::uint64_t>(static_cast<std::int64_t>(level) + static_cast<std::int64_t>(farthest)), i};
  }
  sort_by_key(order);

  std::vector<bool> dropped(meetings.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    const std::uint32_t own = order[i].item;
    for (std::size_t j = i + 1; j < order.size() && order[j].key <= order[i].key + 1 && !dropped[own]; ++j) {
      const std::uint32_t other = order[j].item;
      const Meeting &a = meetings[own], &b = meetings[other];
      const bool crossings = a.kind == MeetingKind::cross && b.kind == MeetingKind::cross;
      if (dropped[other] || distance(a.at, b.at) > (crossings ? precision.contact : precision.tangency())) continue;
      dropped[std::pair(a.kind, other) > std::pair(b.kind, own) ? other : own] = true;
    }
  }
  std::size_t kept = 0;
  for (std::size_t i = 0; i < meetings.size(); ++i) {
    if (!dropped[i]) meetings[kept++] = meetings[i];
  }
  meetings.resize(kept);
}

std::vector<Meeting> places(const Problem& problem) {
  if (problem.box.size() == 0) return {};
  const Precision precision(problem.box, infinity);
  std::vector<Meeting> meetings = solve(problem, precision).meetings;
  merge_places(meetings, problem.box, precision);
  for (Meeting& meeting : meetings) meeting.paths[1] -= problem.divide.value_or(0);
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
