#include "nodes/geometry/distance/trim/outline.hpp"

#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/adjust.hpp"
#include "nodes/geometry/curve/measure.hpp"

namespace planeflow::geometry::distances {
namespace {

using LegId = Overlay::LegId;

/// A part of one piece: from a point of one link to a point of the same or a later one.
struct Stretch {
  LinkId first, last;
  Point from, to;  ///< in the sweep's frame
};

using Ring = std::vector<Stretch>;

bool runs_on(const Loops& loops, const Stretch& a, const Stretch& b) {
  return b.first == a.last || (b.first.index == a.last.index + 1 && !loops.ends_piece(a.last));
}

void append_leg(const Loops& loops, const Overlay& overlay, const Overlay::Leg& leg, Ring& ring) {
  Point from = overlay.stops[leg.from].at;
  for (LinkId link = leg.first;; link = loops.after(link)) {
    const Stretch next{link, link, from, link == leg.last ? overlay.stops[leg.to].at : loops.to(link)};
    if (!ring.empty() && runs_on(loops, ring.back(), next)) {
      ring.back().last = link;
      ring.back().to = next.to;
    } else {
      ring.push_back(next);
    }
    if (link == leg.last) return;
    from = next.to;
  }
}

/// Mends the piece in which the walk began, and starts the ring where its loops do.
void start_at_first_link(const Loops& loops, Ring& ring) {
  if (ring.size() > 1 && runs_on(loops, ring.back(), ring.front())) {
    ring.front().first = ring.back().first;
    ring.front().from = ring.back().from;
    ring.pop_back();
  }
  const auto is_earlier = [](const Stretch& a, const Stretch& b) { return a.first < b.first; };
  std::rotate(ring.begin(), std::min_element(ring.begin(), ring.end(), is_earlier), ring.end());
}

/// The legs around each exposed face.
std::vector<std::vector<LegId>> find_rounds(const Overlay& overlay, const std::vector<bool>& is_exposed) {
  std::vector<bool> is_pending(overlay.legs.size());
  for (std::size_t i = 0; i < overlay.legs.size(); ++i) {
    is_pending[i] = is_exposed[overlay.legs.items[i].front.index] && !is_exposed[overlay.legs.items[i].back.index];
  }
  const auto pending_at = [&](Overlay::StopId stop) {
    for (const LegId leg : overlay.stops[stop].onward) {
      if (leg && is_pending[leg.index]) return leg;
    }
    return LegId();
  };
  std::vector<std::vector<LegId>> rounds;
  for (std::size_t first = 0; first < overlay.legs.size(); ++first) {
    if (!is_pending[first]) continue;
    std::vector<LegId>& round = rounds.emplace_back();
    for (LegId leg(first); leg; leg = pending_at(overlay.legs[leg].to)) {
      is_pending[leg.index] = false;
      round.push_back(leg);
    }
  }
  return rounds;
}

Ring ring_of(const Loops& loops, const Overlay& overlay, std::span<const LegId> round) {
  Ring ring;
  for (const LegId leg : round) append_leg(loops, overlay, overlay.legs[leg], ring);
  invariant("the legs around an exposed face close", [&] { return ring.back().to == ring.front().from; });
  start_at_first_link(loops, ring);
  return ring;
}

/// Makes `piece` go on through `next`, if both lie on one line or one circle.
bool extend(Piece& piece, const Piece& next, double noise) {
  if (is_segment(piece) && is_segment(next)) {
    const Point from = start(piece), head = end(piece) - from, whole = end(next) - from;
    const double stray = cross(head, whole);
    if (dot(head, whole - head) <= 0 || stray * stray > noise * noise * dot(whole, whole)) return false;
    piece = Bezier{from, end(next)};
    return true;
  }
  auto* arc = std::get_if<Arc>(&piece);
  const auto* more = std::get_if<Arc>(&next);
  if (arc == nullptr || more == nullptr || distance(arc->center, more->center) > noise) return false;
  const double turn = cross(arc->u, arc->v) * cross(more->u, more->v) > 0 ? more->sweep : -more->sweep;
  if (turn * arc->sweep <= 0) return false;
  arc->sweep = arc->from == more->to ? std::copysign(2 * pi, turn) : std::clamp(arc->sweep + turn, -2 * pi, 2 * pi);
  arc->to = more->to;
  return true;
}

void extend_round_the_end(std::vector<Piece>& pieces, double noise) {
  if (pieces.size() < 2 || !extend(pieces.back(), pieces.front(), noise)) return;
  pieces.front() = std::move(pieces.back());
  pieces.pop_back();
}

class PathMaker {
 public:
  PathMaker(const Loops& loops, double crumb, double noise) : loops_(loops), crumb_(crumb), noise_(noise) {}

  Path make(Ring ring) const {
    drop_crumbs(ring);
    Path path{{}, true};
    if (ring.empty()) return path;
    path.pieces.reserve(ring.size());
    const Point first = corner(ring.back(), ring.front());
    Point pen = first;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point to = i + 1 < ring.size() ? corner(ring[i], ring[i + 1]) : first;
      append(ring[i], std::exchange(pen, to), to, path.pieces);
    }
    extend_round_the_end(path.pieces, noise_);
    return path;
  }

 private:
  bool is_straight(const Stretch& stretch) const { return loops_[stretch.first].kind == PieceKind::segment; }
  bool is_near(Point a, Point b) const { return dot(a - b, a - b) <= noise_ * noise_; }
  bool has_start(const Stretch& s) const {
    return loops_.starts_piece(s.first) && is_near(s.from, loops_[s.first].from);
  }
  bool has_end(const Stretch& s) const { return loops_.ends_piece(s.last) && is_near(s.to, loops_.to(s.last)); }

  /// Crumbs in a row are dropped only until they add up to more than one.
  void drop_crumbs(Ring& ring) const {
    Point pen = ring.front().from;
    const auto is_by_pen = [&](Point p) { return dot(p - pen, p - pen) <= crumb_ * crumb_; };
    std::size_t kept = 0;
    for (const Stretch& stretch : ring) {
      bool is_crumb = is_by_pen(stretch.to);
      for (auto i = stretch.first.index; is_crumb && i < stretch.last.index; ++i)
        is_crumb = is_by_pen(loops_.to(LinkId(i)));
      if (is_crumb) continue;
      pen = stretch.to;
      ring[kept++] = stretch;
    }
    ring.resize(kept);
  }

  /// The end of a piece if it is one. Else it is put on the segments, so that level ones stay level to the last bit.
  Point corner(const Stretch& before, const Stretch& after) const {
    if (has_end(before)) return loops_.piece_end(before.last);
    if (has_start(after)) return loops_.piece_start(after.first);
    Point at = loops_.frame().out_of(before.to);
    for (const Stretch* side : {&after, &before}) {
      if (!is_straight(*side)) continue;
      const Point first = loops_.piece_start(side->first);
      const Point normal = perpendicular(normalized(loops_.piece_end(side->first) - first));
      at = at - dot(normal, at - first) * normal;
    }
    return at;
  }

  double parameter(const Piece& piece, LinkId id, Point in_frame, Point at) const {
    const Link& link = loops_[id];
    const double share = project_on_segment(in_frame, link.from, loops_.to(id));
    return project(piece, at, link.t() + share * (loops_.end_t(id) - link.t()));
  }

  void append_curved(const Stretch& stretch, Point from, Point to, std::vector<Piece>& out) const {
    Piece piece = loops_.piece(stretch.first);
    if (from == start(piece) && to == end(piece)) return out.push_back(std::move(piece));
    const double first = has_start(stretch) ? 0 : parameter(piece, stretch.first, stretch.from, from);
    const double last = has_end(stretch) ? 1 : parameter(piece, stretch.last, stretch.to, to);
    append_with_ends(part(piece, first, last), from, to, out);
  }

  void append(const Stretch& stretch, Point from, Point to, std::vector<Piece>& out) const {
    const std::size_t before = out.size();
    if (!is_straight(stretch)) {
      append_curved(stretch, from, to, out);
    } else if (from != to) {
      out.emplace_back(Bezier{from, to});
    }
    if (before > 0 && out.size() == before + 1 && extend(out[before - 1], out.back(), noise_)) out.pop_back();
  }

  const Loops& loops_;
  double crumb_;
  double noise_;
};

}  // namespace

std::vector<Path> outline(const Loops& loops, const Overlay& overlay, const std::vector<bool>& is_exposed, double crumb,
                          double noise) {
  const std::vector<std::vector<LegId>> rounds = find_rounds(overlay, is_exposed);
  const PathMaker maker(loops, crumb, noise);
  std::vector<Path> paths(rounds.size());
  std::vector<std::pair<LinkId, std::size_t>> order(rounds.size());
  parallel_for(rounds.size(), 4, [&](std::size_t i) {
    Ring ring = ring_of(loops, overlay, rounds[i]);
    order[i] = {ring.front().first, i};
    paths[i] = maker.make(std::move(ring));
  });
  std::ranges::sort(order);
  std::vector<Path> ordered;
  ordered.reserve(paths.size());
  for (const auto& [first, i] : order) {
    if (!paths[i].pieces.empty()) ordered.push_back(std::move(paths[i]));
  }
  return ordered;
}

Path untrimmed_outline(std::vector<Piece> pieces, double noise) {
  std::size_t last = 0;
  for (std::size_t i = 1; i < pieces.size(); ++i) {
    if (extend(pieces[last], pieces[i], noise)) continue;
    if (++last != i) pieces[last] = std::move(pieces[i]);
  }
  pieces.erase(pieces.begin() + static_cast<std::ptrdiff_t>(last) + 1, pieces.end());
  extend_round_the_end(pieces, noise);
  return {std::move(pieces), true};
}

}  // namespace planeflow::geometry::distances
