#include "nodes/geometry/intersect/classify.hpp"

#include <tuple>

#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/curve/roots.hpp"

namespace planeflow::geometry::intersect {
namespace {

using Group = std::span<const Contact>;

/// A contact's run as positions along one of the two chains.
Range positions(const Contact& contact, std::size_t side) {
  return {contact.links[side] + contact.run[side].from, contact.links[side] + contact.run[side].to};
}

bool across_seam(const Chain& chain, const Range& early, const Range& late) {
  return chain.closed && early.from == chain.begin && late.to == chain.end;
}

/// Whether, around the centre, one of the last two points lies on each side of the first two.
bool alternate(const std::array<Point, 4>& points, Point center) {
  const auto angle = [&](std::size_t i) { return std::atan2(points[i].y - center.y, points[i].x - center.x); };
  const auto between = [&](std::size_t i) { return (angle(i) < angle(0)) != (angle(i) < angle(1)); };
  return between(2) != between(3);
}

/// Shared runs that follow each other.
struct Stretch {
  const Contact *first, *last;
  double length = 0;
};

class Classifier {
 public:
  Classifier(const Contact& any, const Chains& chains, const Precision& precision, Incidences& out)
      : chains_(chains),
        paths_(any.paths),
        chain_{chains.of_path[paths_[0]], chains.of_path[paths_[1]]},
        precision_(precision),
        out_(out) {}

  /// Calls add() for each set of contacts whose runs join up on both chains.
  void add_all(Group contacts) {
    UnionFind sets(contacts.size());
    const auto unite_if_joined = [&](std::uint32_t i, std::uint32_t j) {
      const Range a = positions(contacts[i], 1), b = positions(contacts[j], 1);
      if (a.meets(b) || across_seam(chain_[1], a, b) || across_seam(chain_[1], b, a)) sets.unite(i, j);
    };
    for (std::uint32_t i = 0; i < contacts.size(); ++i) {
      const Range run = positions(contacts[i], 0);
      for (std::uint32_t j = i + 1; j < contacts.size() && start_of_run(contacts[j]) <= run.to; ++j) {
        unite_if_joined(i, j);
      }
      for (std::uint32_t j = 0; j < contacts.size() && across_seam(chain_[0], positions(contacts[j], 0), run); ++j) {
        unite_if_joined(i, j);
      }
    }
    std::vector<Keyed> order(contacts.size());
    for (std::uint32_t i = 0; i < contacts.size(); ++i) order[i] = {sets.find(i), i};
    sort_by_key(order);
    std::vector<Contact> group;
    for (std::size_t i = 0; i < order.size(); ++i) {
      group.push_back(contacts[order[i].item]);
      if (i + 1 < order.size() && order[i + 1].key == order[i].key) continue;
      add(group);
      group.clear();
    }
  }

  void add(Group group) {
    if (is_plain_crossing(group)) {
      report(group.front(), group.front().t, MeetingKind::cross);
    } else if (const std::vector<Stretch> stretches = stretches_in(group); !stretches.empty()) {
      add_overlaps(stretches);
    } else if (is_near_enough(group) && !is_own_joint(group)) {
      const Contact& touch = best(group, MeetingKind::touch);
      if (!is_free_end(touch) && passes_through(group, touch)) {
        const Contact& crossing = best(group, MeetingKind::cross);
        report(crossing, crossing.t, MeetingKind::cross);
      } else {
        report(touch, touch.t, MeetingKind::touch);
      }
    }
  }

  static bool is_plain_crossing(Group group) {
    const Contact& only = group.front();
    const auto inner = [](const Range& run) { return run.from > 0 && run.to < 1; };
    return group.size() == 1 && only.type == Contact::Type::root && inner(only.run[0]) && inner(only.run[1]);
  }

 private:
  const Link& link(const Contact& contact, std::size_t side) const { return chains_.links[contact.links[side]]; }
  Point point(const Contact& contact, double t) const { return link(contact, 0).span.curve.at(t); }

  void report(const Contact& contact, std::array<double, 2> t, MeetingKind kind) {
    // What is an end up to noise is given as that end, to the last bit.
    for (const std::size_t side : {0, 1}) {
      constexpr double near_end = 1e-3;  // a curve that starts slowly takes this long to leave the noise
      const Bezier& curve = link(contact, side).span.curve;
      const double end = t[side] < 0.5 ? 0 : 1;
      if (std::abs(t[side] - end) < near_end && distance(curve.at(t[side]), curve.at(end)) <= precision_.grain)
        t[side] = end;
    }
    const std::size_t side = t[1] == 0 || t[1] == 1 ? 1 : 0;
    out_.meetings.push_back({link(contact, side).span.curve.at(t[side]),
                             paths_,
                             {link(contact, 0).path_t(t[0]), link(contact, 1).path_t(t[1])},
                             kind});
  }

  bool is_near_enough(Group group) const {
    return std::any_of(group.begin(), group.end(), [&](const Contact& c) { return c.gap <= precision_.contact; });
  }

  bool is_piece_end(const Contact& contact, const std::array<double, 2>& t) const {
    const auto whole = [](double number) { return number == std::floor(number); };
    return whole(link(contact, 0).path_t(t[0])) || whole(link(contact, 1).path_t(t[1]));
  }

  bool is_free_end(const Contact& contact) const {
    const auto ends = [&](std::size_t side) {
      const double position = contact.links[side] + contact.t[side];
      return !chain_[side].closed && (position == chain_[side].begin || position == chain_[side].end);
    };
    return ends(0) || ends(1);
  }

  /// Whether the second shared run takes up where the first leaves off, in the same direction.
  bool continues(const Contact& first, const Contact& second) const {
    const auto adjoins = [&](std::size_t side) {
      return are_close(chain_[side], first.links[side] + first.last[side], second.links[side] + second.t[side]);
    };
    return (first.t[1] < first.last[1]) == (second.t[1] < second.last[1]) && adjoins(0) && adjoins(1);
  }

  /// The shared stretches of a group. It has several where a path doubles back, or a closed one starts.
  std::vector<Stretch> stretches_in(Group group) const {
    std::vector<Stretch> stretches;
    for (const Contact& contact : group) {
      if (contact.type != Contact::Type::shared) continue;
      const auto leads_here = [&](const Stretch& stretch) { return continues(*stretch.last, contact); };
      const auto found = std::find_if(stretches.rbegin(), stretches.rend(), leads_here);
      Stretch& stretch = found != stretches.rend() ? *found : stretches.emplace_back(Stretch{&contact, &contact});
      if (positions(contact, 0).to > positions(*stretch.last, 0).to) stretch.last = &contact;
      stretch.length += distance(point(contact, contact.t[0]), point(contact, contact.last[0]));
    }
    // Short spans coincide also around a tangency or a cusp, but a true overlap ends where a piece does.
    std::erase_if(stretches, [&](const Stretch& stretch) {
      const bool ends_with_pieces =
          is_piece_end(*stretch.first, stretch.first->t) && is_piece_end(*stretch.last, stretch.last->last);
      return stretch.length <= (ends_with_pieces ? precision_.tangency() : precision_.longest_tangency());
    });
    return stretches;
  }

  void add_overlaps(std::span<const Stretch> stretches) {
    for (const Stretch& own : stretches) {
      const Contact &first = *own.first, &last = *own.last;
      out_.covered.push_back({paths_[0], link(first, 0).path_t(first.t[0]), link(last, 0).path_t(last.last[0])});
      bool starts = true, ends = true;
      for (const Stretch& other : chain_[0].closed ? stretches : std::span<const Stretch>()) {
        starts = starts && (&other == &own || !continues(*other.last, first));
        ends = ends && (&other == &own || !continues(last, *other.first));
      }
      if (starts) report(first, first.t, MeetingKind::overlap);
      if (ends) report(last, last.last, MeetingKind::overlap);
    }
  }

  /// Whether the path has not left the place between its two visits.
  bool is_own_joint(Group group) const {
    if (paths_[0] != paths_[1]) return false;
    return std::any_of(group.begin(), group.end(), [&](const Contact& contact) {
      const Range early = positions(contact, 0), late = positions(contact, 1);
      return early.meets(late) || are_close(chain_[0], early.to, late.from) ||
             are_close(chain_[0], early.from, late.to);
    });
  }

  /// Whether the way between two positions is short, one way round or the other.
  bool are_close(const Chain& chain, double a, double b) const {
    const auto [early, late] = std::minmax(a, b);
    const auto begin = static_cast<double>(chain.begin), end = static_cast<double>(chain.end);
    return is_short({early, late}) || (chain.closed && is_short({begin, early}) && is_short({late, end}));
  }

  /// Whether a range of positions is too short to tell from a point where curves are tangent, as around a cusp.
  bool is_short(const Range& range) const {
    double length = 0;
    for (double from = range.from, to = 0; from < range.to && length <= precision_.tangency(); from = to) {
      to = std::min(std::floor(from) + 1, range.to);
      length += (to - from) * chains_.links[static_cast<std::size_t>(from)].span.length;
    }
    return length <= precision_.tangency();
  }

  /// The contact that marks the place best. A gap fixes a crossing to all digits, but a tangency only to half.
  const Contact& best(Group group, MeetingKind kind) const {
    const auto rank = [&](const Contact& contact) {
      const bool at_joint = contact.type != Contact::Type::parallel && contact.gap <= precision_.grain &&
                            is_piece_end(contact, contact.t);
      const bool telling = contact.type == (kind == MeetingKind::cross ? Contact::Type::root : Contact::Type::parallel);
      return std::tuple(contact.gap > precision_.contact, !is_free_end(contact), !at_joint, !telling,
                        contact.type != Contact::Type::end, contact.gap);
    };
    return *std::min_element(group.begin(), group.end(),
                             [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
  }

  /// The point at which a chain, followed forwards or backwards from a link's parameter, leaves a disc.
  std::optional<Point> exit(const Chain& chain, std::uint32_t index, double inside, bool forwards, Point center,
                            double radius) const {
    for (std::uint32_t step = chain.begin; step <= chain.end; ++step) {
      const Bezier& curve = chains_.links[index].span.curve;
      const auto is_inside = [&](double t) { return distance(curve.at(t), center) < radius; };
      const double outside = forwards ? 1 : 0;
      if (!is_inside(outside)) return curve.at(bisect({inside, outside}, is_inside).no);
      const std::uint32_t last = forwards ? chain.end - 1 : chain.begin, first = forwards ? chain.begin : chain.end - 1;
      if (index == last && !chain.closed) break;
      index = index == last ? first : forwards ? index + 1 : index - 1;
      inside = 1 - outside;
    }
    return std::nullopt;
  }

  /// Whether the two paths leave a disc around the group in turns. The disc is so wide that they are no longer in
  /// contact at its rim, so the order is certain.
  bool passes_through(Group group, const Contact& from) const {
    const Point center = point(from, from.t[0]);
    double radius = precision_.least_disc();
    for (const Contact& contact : group) {
      for (const double t : {contact.run[0].from, contact.run[0].to}) {
        radius = std::max(radius, distance(point(contact, t), center));
      }
    }
    for (;; radius *= 2) {
      std::array<Point, 4> exits;
      for (std::size_t i = 0; i < exits.size(); ++i) {
        const auto found = exit(chain_[i / 2], from.links[i / 2], from.t[i / 2], i % 2 == 0, center, radius);
        if (!found) return false;
        exits[i] = *found;
      }
      const auto clear = [&](Point p) {
        return std::min(distance(p, exits[0]), distance(p, exits[1])) > precision_.contact;
      };
      if (clear(exits[2]) && clear(exits[3])) return alternate(exits, center);
    }
  }

  const Chains& chains_;
  std::array<std::uint32_t, 2> paths_;
  std::array<Chain, 2> chain_;
  const Precision& precision_;
  Incidences& out_;
};

}  // namespace

void classify(std::span<const Contact> contacts, const Chains& chains, const Precision& precision, Incidences& out) {
  Classifier classifier(contacts.front(), chains, precision, out);
  // Most pairs only cross, each time well clear of the last, and need no sets.
  bool plain = true;
  for (std::size_t i = 0; i < contacts.size() && plain; ++i) {
    plain = Classifier::is_plain_crossing(contacts.subspan(i, 1)) &&
            (i == 0 || positions(contacts[i - 1], 0).to < start_of_run(contacts[i]));
  }
  if (!plain) return classifier.add_all(contacts);
  for (std::size_t i = 0; i < contacts.size(); ++i) classifier.add(contacts.subspan(i, 1));
}

}  // namespace planeflow::geometry::intersect
