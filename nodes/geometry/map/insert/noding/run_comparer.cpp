#include "nodes/geometry/map/insert/noding/run_comparer.hpp"

#include <utility>

namespace planeflow::geometry::map {
namespace {

/// How two chords lie to each other's lines.
struct Sides {
  std::int64_t length_s, length_t;  // taxicab
  std::int64_t slant;               // the cross product of their vectors
  std::int64_t s_a;                 // the side() of `t` that `s` starts on
  std::int64_t clear_of_s, clear_of_t;

  [[gnu::always_inline]] Sides(const Chord& s, const Chord& t)
      : length_s(taxicab(s.vector())),
        length_t(taxicab(t.vector())),
        slant(cross(s.vector(), t.vector())),
        s_a(t.side(s.a)),
        clear_of_s(clearance(s.side(t.a), s.side(t.a) + slant)),
        clear_of_t(clearance(s_a, s_a - slant)) {}

  /// Whether they cross with each end beyond a band around the other's line, at least `reach` wide on either side.
  bool cross_by(std::int32_t reach) const {
    return std::max(clear_of_s + reach * length_s, clear_of_t + reach * length_t) < 0;
  }
  /// Whether one is beyond such a band.
  bool are_apart_by(std::int32_t reach) const {
    return std::max(clear_of_s - reach * length_s, clear_of_t - reach * length_t) > 0;
  }

  /// Of chord i, which is `s`, and chord j, which it crosses.
  [[gnu::always_inline]] ChordPair crossing(std::uint32_t i, const Chord& s, std::uint32_t j) const {
    const bool is_steep = std::abs(slant) > length_s * length_t / Manner::steepness;
    return {rounded_crossing(s, s_a, s_a - slant), i, j & ChordPair::chord_bits,
            is_steep ? Manner::crossing | Manner::steep : Manner::crossing};
  }
};

/// Finds the contacts between two runs, by clipping each to the other's band in turn.
struct RunSearch {
  const Polylines& polylines;
  std::int32_t reach;
  std::vector<ChordPair>& found;

  /// Of two chords from one stop, a hot pixel on the far half of one that the other passes too brings an end this near.
  std::int32_t apart() const { return std::max(reach, 2 * pixel_reach); }

  bool boxes_meet(Run a, Run b) const {
    const auto& p = polylines.points;
    return box_gap({p[a.first], p[a.last]}, {p[b.first], p[b.last]}) <= reach;
  }

  /// Whether a polyline turns by less than a right angle at this point. The runs on its two sides are then monotone
  /// along one axis together, and share no pixel but the point's own.
  bool runs_through(std::uint32_t i) const {
    return dot(polylines.chord(i - 1).vector(), polylines.chord(i).vector()) > 0;
  }

  /// Whether two points are one joint, or stops in one place, which linking will join.
  bool are_joined(std::uint32_t i, std::uint32_t j) const {
    if (i == j) return polylines.marks[i].joint;
    return polylines.points[i] == polylines.points[j] && polylines.marks[i].stop && polylines.marks[j].stop;
  }

  /// Whether two runs leave a stop that they share in opposite directions along an axis, each by a first chord that
  /// is out of the other's reach. Then they only_part(); so it is at most joints of a path.
  bool part_for_good(Run a, Run b) const {
    const auto& p = polylines.points;
    if (p[a.last] != p[b.first]) std::swap(a, b);
    if (!are_joined(a.last, b.first)) return false;
    const GridPoint u = polylines.chord(a.last - 1).vector(), v = polylines.chord(b.first).vector();
    return std::max({std::min(u.x, v.x), std::min(u.y, v.y), -std::max(u.x, v.x), -std::max(u.y, v.y)}) > apart();
  }

  /// Whether one run follows the other, and they are monotone together. It reads no points.
  static bool go_on_alike(const BandedRun& a, const BandedRun& b) {
    const GridPoint u = a.band.axis.vector(), v = b.band.axis.vector();
    return (a.run.last == b.run.first || b.run.last == a.run.first) && std::int64_t{u.x} * v.x > 0 &&
           std::int64_t{u.y} * v.y > 0;
  }

  /// Whether two runs need no contact though they may be near: they are neighbours, or rings around one centre.
  bool are_exempt(Run a, Run b) const {
    return (a.center != Center::none && a.center == b.center) || (a.last == b.first && runs_through(a.last)) ||
           (b.last == a.first && runs_through(b.last)) || part_for_good(a, b);
  }

  void search(const BandedRun& a, const BandedRun& b) const {
    if (go_on_alike(a, b) || are_exempt(a.run, b.run)) return;
    if (a.arch.is_known() && b.arch.is_known() && a.arch.is_clear_of(a.band.axis, b.arch, b.band.axis, reach)) return;
    if (a.run.size() + b.run.size() <= 3) return narrow(a.run, b.run);
    if (const auto rest = a.band.clip(polylines.points.data(), b.run)) narrow(*rest, a.run);
  }

  /// Clips `b` to the band of `a`.
  void narrow(Run a, Run b) const {
    while (a.size() * b.size() > 2) {
      const auto rest = Band(polylines.points.data(), a, reach).clip(polylines.points.data(), b);
      if (!rest) return;
      if (2 * rest->size() > b.size() && a.size() <= rest->size()) {  // they run side by side
        const std::uint32_t middle = (rest->first + rest->last) / 2;
        for (const Run half : {Run{rest->first, middle}, Run{middle, rest->last}}) {
          if (boxes_meet(half, a)) narrow(half, a);
        }
        return;
      }
      b = std::exchange(a, *rest);
    }
    for (std::uint32_t i = a.first; i < a.last; ++i) {
      for (std::uint32_t j = b.first; j < b.last; ++j) test(i, j);
    }
  }

  /// Whether two chords part from where they are joined, and so need no contact. That spares the joints of paths, and
  /// the square of the number of curves that end in one point.
  bool only_part(std::uint32_t i, std::uint32_t j) const {
    const auto& p = polylines.points;
    const std::uint32_t own = p[i] == p[j] || p[i] == p[j + 1] ? i : i + 1, other = p[own] == p[j] ? j : j + 1;
    if (!are_joined(own, other)) return false;
    return !polylines.chord(i).is_within(p[2 * j + 1 - other], apart()) &&
           !polylines.chord(j).is_within(p[2 * i + 1 - own], apart());
  }

  void test(std::uint32_t i, std::uint32_t j) const {
    const Chord s = polylines.chord(i), t = polylines.chord(j);
    const Sides sides(s, t);
    if (sides.are_apart_by(reach)) return;
    if (sides.cross_by(reach)) return found.push_back(sides.crossing(i, s, j));
    if (only_part(i, j)) return;
    ChordPair pair = sides.cross_by(0) ? sides.crossing(i, s, j) : ChordPair{{}, i, j & ChordPair::chord_bits, 0};
    if (has_end_within(s, t, reach)) pair.manner |= Manner::close;
    if (pair.manner != 0) found.push_back(pair);
  }
};

}  // namespace

void RunComparer::compare(const BandedRun& a, const BandedRun& b) const {
  const std::int32_t among_equals = a.settled ? pixel_reach : reach_.usual;
  RunSearch{polylines_, a.settled == b.settled ? among_equals : std::min(a.reach, b.reach), found_}.search(a, b);
}

void RunComparer::finish() {
  // Lone chords that plainly cross need nothing else to be read, and in a drawing of segments most do.
  std::array<std::array<const BandedRun*, 2>, batch + 8> doubtful;
  std::array<ChordPair, batch + 8> crossings;
  std::size_t doubtful_count = 0, crossing_count = 0;
  const std::int32_t widest = reach_.to_settled;
  for (std::size_t k = 0, count = std::exchange(count_, 0); k < count; ++k) {
    const BandedRun &a = *owns_[k], &b = runs_[order_[positions_[k]]];
    if (a.run.size() + b.run.size() == 2) {
      if (const Sides sides(a.band.axis, b.band.axis); sides.cross_by(widest)) {
        crossings[crossing_count++] = sides.crossing(a.run.first, a.band.axis, b.run.first);
        continue;
      }
    }
    doubtful[doubtful_count++] = {&a, &b};
  }
  found_.insert(found_.end(), crossings.begin(), crossings.begin() + static_cast<std::ptrdiff_t>(crossing_count));
  for (const auto [a, b] : std::span(doubtful).first(doubtful_count)) {
    if (a->hub == Hub::none || a->hub != b->hub) compare(*a, *b);
  }
}

}  // namespace planeflow::geometry::map
