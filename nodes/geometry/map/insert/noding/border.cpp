// A point walks along every chord, shifted by (e, e²) for an infinitely small e, so that it meets no corner and lies on
// no chord. It keeps the windings on its own side of the chord and on the far side.
#include "nodes/geometry/map/insert/noding/border.hpp"

#include "nodes/geometry/core/bucket_sort.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sieve.hpp"
#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/core/wide.hpp"

namespace planeflow::geometry::map {
namespace {

/// With fewer crossings to a chord, the walk costs more than it saves.
constexpr double least_tangle = 8;
/// So it does if a part is left for every so many crossings that it passes, as under the even-odd rule.
constexpr std::size_t least_crossings_to_a_part = 4;

struct OwnedChord {
  Chord chord;
  SourceId source;
  std::uint32_t name;
};

Capsule capsule_around(const Chord& chord, double radius) { return {real(chord.a), real(chord.b), radius}; }

/// From the crossings among some 2 √n chords, which takes next to no time.
double estimate_crossings(const Polylines& polylines) {
  const auto count = static_cast<double>(polylines.points.size());
  const auto stride = static_cast<std::uint32_t>(std::sqrt(count) / 2) + 1;
  std::vector<Chord> sample;
  std::vector<Box> boxes;
  for (std::uint32_t first = 0; first + stride < polylines.points.size(); first += stride) {
    // Anywhere in the stride, or the sample might keep step with a pattern.
    const auto i =
        first + static_cast<std::uint32_t>((hash_of(GridPoint{static_cast<std::int32_t>(first), 1}) >> 32) % stride);
    if (!polylines.has_chord(i)) continue;
    boxes.push_back(box_of(sample.emplace_back(polylines.chord(i))));
  }
  const BoxTree tree(boxes);
  double crossings = 0;
  for (std::size_t k = 0; k < sample.size(); ++k) {
    const std::uint32_t own = tree.order()[k];
    tree.search_from(k + 1, boxes[own],
                     [&](std::uint32_t other) { crossings += cross_properly(sample[own], sample[other]) ? 1 : 0; });
  }
  return crossings * stride * stride;
}

/// The chords of the outlines, and whose they are.
struct Tangle {
  const Polylines& polylines;
  const Sources& sources;
  CopiesBySource copies;
  std::vector<OwnedChord> chords;
  SlantTree tree;

  Tangle(const Polylines& outlines, const Sources& drawn, std::span<const Copy> dropped)
      : polylines(outlines), sources(drawn), copies(drawn.pieces().size(), dropped) {
    std::vector<Box> boxes;
    for (const Polyline& polyline : outlines.list) {
      for (std::uint32_t i = polyline.first; i < polyline.last; ++i) {
        chords.push_back({outlines.chord(i), polyline.source, i});
        boxes.push_back(box_of(chords.back().chord));
      }
    }
    tree = SlantTree(boxes, [&](std::uint32_t k) { return capsule_around(chords[k].chord, 0); });
  }
};

/// Whether a point that moves is in the region.
class Side {
 public:
  Side(const Tangle& tangle, const Keeps& keeps)
      : tangle_(tangle), keeps_(keeps), windings_(*tangle.sources.curves()) {}

  void cross(SourceId source, int step) {
    tangle_.copies.for_each(source, step, [&](SourceId each, int own_step) {
      is_stale_ |= windings_.cross(tangle_.sources.pieces()[each.index].shape, own_step);
    });
  }

  int winding() {
    if (std::exchange(is_stale_, false)) is_in_ = windings_.cover() && keeps_(windings_.cover());
    return is_in_ ? 1 : 0;
  }

 private:
  const Tangle& tangle_;
  const Keeps& keeps_;
  Windings windings_;
  bool is_in_ = false, is_stale_ = false;
};

/// Whether the shifted point is left of a chord, given the side() of the point itself.
bool is_shifted_left(const Chord& chord, std::int64_t side) {
  const GridPoint u = chord.vector();
  return side != 0 ? side > 0 : u.y != 0 ? u.y < 0 : u.x > 0;
}

/// Something that the point passes, `before / whole` of the way along a chord.
struct Passing {
  enum class Kind : std::uint8_t { crossing, overlap_start, overlap_end };

  std::int64_t before, whole;
  double share;
  std::uint32_t other;
  std::int8_t step;  ///< in the other chord's winding: on both sides at a crossing, else on the far side
  Kind kind;

  static bool is_earlier(const Passing& a, const Passing& b) {
    constexpr double rounding = 0x1p-50;
    return std::abs(a.share - b.share) > rounding ? a.share < b.share
                                                  : Wide{a.before} * b.whole < Wide{b.before} * a.whole;
  }
};

class BorderWalk {
 public:
  BorderWalk(const Tangle& tangle, const Keeps& keeps, std::int32_t reach)
      : tangle_(tangle), reach_(reach), near_(tangle, keeps), far_(tangle, keeps) {}

  void follow(const Polyline& polyline) {
    const Polylines& all = tangle_.polylines;
    if (polyline.first == polyline.last) return;
    jump_to(all.points[polyline.first]);
    for (std::uint32_t i = polyline.first; i < polyline.last; ++i) follow_chord(polyline, i);
    at_ = all.points[polyline.last];
    is_writing_ = false;
  }

  std::size_t crossings() const { return crossings_; }
  Polylines& border() { return border_; }

 private:
  void jump_to(GridPoint p) {
    if (at_ == p) return;
    search({at_.value_or(GridPoint{-Grid::limit, p.y}), p}, std::nullopt);
    for (const Passing& passing : found_) pass(passing);
  }

  /// Lists what a move passes. Only one along a chord, the one that is named, has a far side.
  void search(const Chord& move, std::optional<std::uint32_t> name) {
    found_.clear();
    is_crowded_ = false;
    const auto is_near = [&, band = reach_ * taxicab(move.vector())](std::uint32_t k) {
      const Chord& other = tangle_.chords[k].chord;
      return std::max(clearance(move.side(other.a), move.side(other.b)) - band,
                      clearance(other.side(move.a), other.side(move.b)) - reach_ * taxicab(other.vector())) <= 0;
    };
    Sieve sieve(is_near, [&](std::uint32_t k) {
      add_crossing(move, k);
      if (name && tangle_.chords[k].name != *name) add_contact(move, k);
    });
    tangle_.tree.search_from(0, box_of(move).grown(reach_), capsule_around(move, reach_),
                             [&](std::uint32_t k) { sieve.offer(k); });
    sieve.flush();
  }

  void add(std::int64_t before, std::int64_t whole, std::uint32_t other, bool to_its_left, Passing::Kind kind) {
    found_.push_back({before, whole, static_cast<double>(before) / static_cast<double>(whole), other,
                      static_cast<std::int8_t>(to_its_left ? 1 : -1), kind});
  }

  void add_crossing(const Chord& move, std::uint32_t k) {
    const Chord& other = tangle_.chords[k].chord;
    const auto is_left_of_move = [&](GridPoint p) {
      return move.side(p) != 0 ? move.side(p) > 0 : !is_shifted_left(move, 0);
    };
    const std::int64_t from = other.side(move.a), to = other.side(move.b);
    const bool ends_left = is_shifted_left(other, to);
    if (is_left_of_move(other.a) != is_left_of_move(other.b) && is_shifted_left(other, from) != ends_left)
      add(std::abs(from), std::abs(from - to), k, ends_left, Passing::Kind::crossing);
  }

  void add_contact(const Chord& own, std::uint32_t k) {
    const Chord& other = tangle_.chords[k].chord;
    const auto has_end_on = [&](const Chord& s, const Chord& t) {
      if (std::min(std::abs(t.side(s.a)), std::abs(t.side(s.b))) > reach_ * taxicab(t.vector())) return false;
      const auto is_on = [&](GridPoint p) { return p != t.a && p != t.b && t.is_within(p, reach_); };
      return is_on(s.a) || is_on(s.b);
    };
    is_crowded_ = is_crowded_ || has_end_on(own, other) || has_end_on(other, own);
    if (own.side(other.a) != 0 || own.side(other.b) != 0) return;
    const std::int64_t whole = own.along(own.b), a = own.along(other.a), b = own.along(other.b);
    const std::int64_t from = std::max<std::int64_t>(std::min(a, b), 0), to = std::min(std::max(a, b), whole);
    if (from >= to) return;
    is_crowded_ = true;
    add(from, whole, k, !is_shifted_left(other, 0), Passing::Kind::overlap_start);
    add(to, whole, k, is_shifted_left(other, 0), Passing::Kind::overlap_end);
  }

  void pass(const Passing& passing) {
    const SourceId source = tangle_.chords[passing.other].source;
    if (passing.kind == Passing::Kind::crossing) near_.cross(source, passing.step);
    far_.cross(source, passing.step);
  }

  GridPoint place_of(const Passing& passing, const Chord& own) const {
    const Chord& other = tangle_.chords[passing.other].chord;
    if (passing.before == 0) return own.a;
    if (passing.before == passing.whole) return own.b;
    if (passing.kind == Passing::Kind::crossing) return rounded_crossing(own, other);
    return own.along(other.a) == passing.before ? other.a : other.b;
  }

  void follow_chord(const Polyline& polyline, std::uint32_t i) {
    const Chord own = tangle_.polylines.chord(i);
    search(own, i);
    sorted_.resize(found_.size());
    bucket_sort<Passing>(
        found_, sorted_, [](const Passing& p) { return static_cast<std::uint32_t>(p.share * 0x1p31); },
        Passing::is_earlier);
    crossings_ += sorted_.size();

    const int to_far_side = is_shifted_left(own, 0) ? -1 : 1;
    int earlier_overlaps = 0;  // of chords that lie on each other, the first has all the weight
    const auto weight_here = [&] {
      return earlier_overlaps > 0 ? 0 : to_far_side * (far_.winding() - near_.winding());
    };
    far_.cross(polyline.source, to_far_side);
    Mark from{own.a, 0};
    int weight = weight_here();
    for (const Passing& passing : sorted_) {
      pass(passing);
      if (passing.kind != Passing::Kind::crossing && tangle_.chords[passing.other].name < i)
        earlier_overlaps += passing.kind == Passing::Kind::overlap_start ? 1 : -1;
      if (weight_here() == weight) continue;
      const Mark to{place_of(passing, own), passing.share};
      write(polyline, i, std::exchange(from, to), to, std::exchange(weight, weight_here()));
    }
    write(polyline, i, from, {own.b, 1}, weight);
    far_.cross(polyline.source, -to_far_side);
  }

  /// A point on a chord, and its share of the way.
  struct Mark {
    GridPoint point;
    double share;
  };

  void write(const Polyline& polyline, std::uint32_t chord, Mark from, Mark to, int weight) {
    if (from.point == to.point) return;
    const bool goes_on = is_writing_ && border_.list.back().weight == weight;
    is_writing_ = weight != 0 || is_crowded_;
    if (!is_writing_) return;
    const auto add_point = [&](Mark mark) {
      const double* t = &tangle_.polylines.parameters[chord];
      border_.points.push_back(mark.point);
      border_.parameters.push_back(
          mark.point == tangle_.polylines.points[chord + 1] ? t[1] : std::lerp(t[0], t[1], mark.share));
      border_.marks.push_back({.stop = true});
    };
    if (goes_on) {
      border_.marks.back() = {.joint = tangle_.polylines.marks[chord].joint &&
                                       from.point == tangle_.polylines.points[chord]};
    } else {
      Polyline& part = border_.list.emplace_back(polyline);
      part.first = static_cast<std::uint32_t>(border_.points.size());
      part.weight = static_cast<std::int8_t>(weight);
      add_point({from.point, from.point == tangle_.polylines.points[chord] ? 0 : from.share});
    }
    border_.list.back().last = static_cast<std::uint32_t>(border_.points.size());
    add_point(to);
  }

  const Tangle& tangle_;
  std::int32_t reach_;
  Side near_, far_;
  std::optional<GridPoint> at_;  // nothing while it is outside everything
  std::vector<Passing> found_, sorted_;
  bool is_crowded_ = false;  // the chord that was searched last
  bool is_writing_ = false;  // the border's last polyline ends where the walk is
  std::size_t crossings_ = 0;
  Polylines border_;
};

/// Judged from a walk along a few of the chords.
bool leaves_little(const Tangle& tangle, const Keeps& keeps, std::int32_t reach) {
  constexpr std::size_t samples = 24;
  const std::span<const std::uint32_t> order = tangle.tree.boxes().order();
  BorderWalk walk(tangle, keeps, reach);
  for (std::size_t k = 0; k < samples; ++k) {
    const auto [chord, source, name] = tangle.chords[order[(2 * k + 1) * order.size() / (2 * samples)]];
    walk.follow({name, name + 1, source});
  }
  return least_crossings_to_a_part * walk.border().list.size() <= walk.crossings();
}

Polylines joined(std::span<Polylines> parts) {
  Polylines all;
  std::size_t count = 0;
  for (const Polylines& part : parts) count += part.points.size();
  all.reserve(count);
  all.resize(count);
  std::uint32_t first = 0;
  for (Polylines& each : parts) {
    const Polylines part = std::move(each);
    std::ranges::copy(part.points, all.points.data() + first);
    std::ranges::copy(part.parameters, all.parameters.data() + first);
    std::ranges::copy(part.marks, all.marks.data() + first);
    for (Polyline polyline : part.list) {
      polyline.first += first;
      polyline.last += first;
      all.list.push_back(polyline);
    }
    first += static_cast<std::uint32_t>(part.points.size());
  }
  return all;
}

}  // namespace

std::optional<Polylines> cut_to_border(const Polylines& outlines, const Sources& sources, std::span<const Copy> copies,
                                       const Keeps& keeps, std::int32_t reach) {
  const double crossings = estimate_crossings(outlines);
  // Over the limit, the search for pairs refuses them.
  if (crossings <= least_tangle * static_cast<double>(outlines.points.size()) || crossings > max_pieces)
    return std::nullopt;
  const Tangle tangle(outlines, sources, copies);
  if (!leaves_little(tangle, keeps, reach)) return std::nullopt;
  // Each walk comes in from outside, across everything; so there are few.
  constexpr std::size_t most_walks = 64;
  const std::size_t length = outlines.list.size() / most_walks + 1;
  std::vector<Polylines> parts(most_walks);
  parallel_chunks(outlines.list.size(), length, [&](std::size_t begin, std::size_t end) {
    BorderWalk walk(tangle, keeps, reach);
    for (std::size_t k = begin; k < end; ++k) walk.follow(outlines.list[k]);
    parts[begin / length] = std::move(walk.border());
  });
  return joined(parts);
}

}  // namespace planeflow::geometry::map
