// A strand is cut only by the part of another that is near their knot, so that it can lie over that one further on.
#include "nodes/geometry/ornament/weave.hpp"

#include <map>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/curve/roots.hpp"
#include "nodes/geometry/distance/offset.hpp"
#include "nodes/geometry/ornament/interlace.hpp"
#include "nodes/geometry/ornament/star.hpp"
#include "nodes/geometry/regions/boolean.hpp"

namespace planeflow::geometry::ornament {
namespace {

/// Distances along a strand.
struct Range {
  double from = 0, to = 0;
};

/// A shape for each path that has a length, and that later ones do not cover whole.
Curves strands_of(const Curves& curves, double tolerance, intersect::Incidences& incidences) {
  bounded_paths(curves, "weave");
  Curves all;
  for (const Shape& shape : curves) {
    for (const Path& path : shape.paths) {
      if (bounds(path).size() == 0) continue;
      all.push_back({{path}, FillRule::nonzero, shape.style});
      if (start(path.pieces.front()) == end(path.pieces.back())) all.back().paths[0].close();  // as intersect takes it
    }
  }
  incidences = intersect::incidences(all, tolerance);
  std::ranges::sort(incidences.covered, {}, &intersect::CoveredStretch::from);
  constexpr double slack = 1e-6;  // in parameters
  std::vector<double> covered_to(all.size());
  for (const intersect::CoveredStretch& stretch : incidences.covered) {
    double& end = covered_to[stretch.path];
    if (stretch.from <= end + slack) end = std::max(end, stretch.to);
  }
  Curves kept;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (covered_to[i] + slack < static_cast<double>(all[i].paths[0].pieces.size())) kept.push_back(std::move(all[i]));
  }
  if (kept.size() < all.size()) incidences = intersect::incidences(kept, tolerance);
  return kept;
}

/// Where one strand passes under another, with as much of each as comes near the other there.
struct Underpass {
  Pass under, over;
  Range below, above;
  std::optional<Point> cramp;  ///< Where the next meeting takes over, although the bands still overlap.
};

/// What shows of a strand between two knots, at each of which it passes under one band or several.
struct Stretch {
  std::uint32_t strand;
  Range range;
  std::span<const Underpass> head, tail;  ///< empty at an end of the strand
  double tail_shift = 0;                  ///< a lap, where the stretch runs across the start of a closed strand
};

/// Where two strands meet. The pairs of a crowded knot are too many to list, and are found when they are asked for.
class Meetings {
 public:
  /// Along one strand and along the other.
  using Places = std::pair<double, double>;

  Meetings(std::span<const Knot> knots, std::size_t strands) : in_crowds_(strands) {
    for (std::uint32_t k = 0; k < knots.size(); ++k) {
      for (const Pass& pass : knots[k].passes) {
        if (is_crowded(knots[k])) {
          in_crowds_[pass.strand].push_back({k, &pass});
        } else {
          for (const Pass& other : knots[k].passes) add(pass, other);
        }
      }
    }
  }

  /// Must be called for a pair before of().
  void prepare(std::uint32_t a, std::uint32_t b) {
    if (in_crowds_[a].size() > in_crowds_[b].size()) std::swap(a, b);
    if (std::exchange(of_pair_[{a, b}].is_ready, true)) return;
    for (const Visit& visit : in_crowds_[a]) {
      for (const Visit& other : std::ranges::equal_range(in_crowds_[b], visit.knot, {}, &Visit::knot)) {
        add(*visit.pass, *other.pass);
        if (a != b) add(*other.pass, *visit.pass);
      }
    }
    of_pair_[{b, a}].is_ready = true;
    std::ranges::sort(of_pair_[{a, b}].places);
    std::ranges::sort(of_pair_[{b, a}].places);
  }

  /// In order.
  std::span<const Places> of(std::uint32_t a, std::uint32_t b) const { return of_pair_.at({a, b}).places; }

 private:
  struct Visit {
    std::uint32_t knot;
    const Pass* pass;
  };
  struct List {
    std::vector<Places> places;
    bool is_ready = false;
  };

  void add(const Pass& pass, const Pass& other) {
    if (&pass != &other && !(pass.is_end && other.is_end))
      of_pair_[{pass.strand, other.strand}].places.emplace_back(pass.along, other.along);
  }

  std::vector<std::vector<Visit>> in_crowds_;  // by strand
  std::map<std::pair<std::uint32_t, std::uint32_t>, List> of_pair_;
};

class Weaver {
 public:
  Weaver(std::span<const Ruler> rulers, const std::vector<Knot>& knots, const Bands& bands, double tolerance)
      : rulers_(rulers), bands_(bands), tolerance_(tolerance), meetings_(knots, rulers.size()) {
    for (const Knot& knot : knots) add_underpasses(knot);
    std::ranges::stable_sort(underpasses_, {},
                             [](const Underpass& u) { return std::pair(u.under.strand, u.under.along); });
    parallel_for(underpasses_.size(), 16, [&](std::size_t i) { measure(underpasses_[i]); });
  }

  std::vector<Stretch> stretches() const {
    std::vector<Stretch> all;
    std::span<const Underpass> left = underpasses_;
    for (std::uint32_t strand = 0; strand < rulers_.size(); ++strand) {
      const std::size_t first = all.size();
      all.push_back({strand, {0, rulers_[strand].length()}, {}, {}});
      while (!left.empty() && left[0].under.strand == strand) {
        const double along = left[0].under.along;
        const auto next = std::ranges::find_if(
            left, [&](const Underpass& u) { return u.under.strand != strand || u.under.along != along; });
        const std::span knot(left.begin(), next);
        left = {next, left.end()};
        all.back().tail = knot;
        all.push_back({strand, {along, std::exchange(all.back().range.to, along)}, knot, {}});
      }
      if (!rulers_[strand].path().closed || all.size() == first + 1) continue;
      all.back().tail = all[first].tail;
      all.back().tail_shift = rulers_[strand].length();
      all.back().range.to += all[first].range.to;
      all.erase(all.begin() + static_cast<std::ptrdiff_t>(first));
    }
    return all;
  }

  std::vector<Point> cramps() const {
    std::vector<Point> places;
    for (const Underpass& u : underpasses_) {
      if (u.cramp) places.push_back(*u.cramp);
    }
    return places;
  }

  std::vector<Path> draw(const Stretch& stretch) const {
    const Ruler& ruler = rulers_[stretch.strand];
    if (stretch.head.empty() && stretch.tail.empty())
      return bands_.width == 0 ? std::vector{ruler.path()} : paths_of(band(ruler.path(), bands_.width));
    if (stretch.range.to - stretch.range.from <= tolerance_) return {};
    return bands_.width == 0 ? broken_line(stretch) : cut_band(stretch);
  }

 private:
  using Places = Meetings::Places;

  void add_underpasses(const Knot& knot) {
    const auto add = [&](std::size_t low, std::size_t high) {
      meetings_.prepare(knot.passes[low].strand, knot.passes[high].strand);
      underpasses_.push_back({knot.passes[low], knot.passes[high], {}, {}, {}});
    };
    if (!is_crowded(knot)) {
      for (std::size_t low = 1; low < knot.passes.size(); ++low) {
        for (std::size_t high = 0; high < low && !knot.passes[high].is_end; ++high) add(low, high);
      }
      return;
    }
    const auto has_room = [&](const Pass& under, const Pass& over, double reach) {
      meetings_.prepare(under.strand, over.strand);
      return is_alone(under, over, reach) && is_alone(over, under, reach);
    };
    for (const auto [low, high] : covering_pairs(knot, rulers_, clearance(), tolerance_, has_room)) add(low, high);
  }

  /// Whether no other meeting of the two strands takes over within `reach` of a pass.
  bool is_alone(const Pass& pass, const Pass& other, double reach) const {
    const Ruler& ruler = rulers_[pass.strand];
    const auto [from, to] = territory(pass, other);
    const bool is_open = !ruler.path().closed;
    return (pass.along - from >= reach || (is_open && from == 0)) &&
           (to - pass.along >= reach || (is_open && to == ruler.length()));
  }

  static std::vector<Path> paths_of(Curves region) {
    return region.empty() ? std::vector<Path>() : std::move(region[0].paths);
  }

  Curves band(Path path, double width) const {
    return distances::stroke_region(as_curves(std::move(path)), {width, distances::Cap::butt, {distances::Join::miter}},
                                    tolerance_);
  }

  Path part(const Pass& pass, Range range) const { return rulers_[pass.strand].stretch(range.from, range.to); }

  double clearance() const { return bands_.width + bands_.gap + 2 * tolerance_; }

  /// Halfway to where it meets the other strand before, and next. A meeting nearby with a part of that strand that is
  /// far along it, as in a tight knot of one strand, does not count.
  Range territory(const Pass& pass, const Pass& other) const {
    constexpr double nearby = 16, beside = 4;  // in clearances
    const Ruler &ruler = rulers_[pass.strand], &other_ruler = rulers_[other.strand];
    const std::span<const Places> places = meetings_.of(pass.strand, other.strand);
    const std::ptrdiff_t count = std::ssize(places),
                         own = std::ranges::lower_bound(places, Places{pass.along, other.along}) - places.begin();
    const auto bound = [&](std::ptrdiff_t step) {
      for (std::ptrdiff_t i = own + step;; i += step) {
        const std::ptrdiff_t laps = i < 0 ? -1 : i / count;
        if (laps != 0 && !ruler.path().closed) return step < 0 ? 0 : ruler.length();
        const auto [place, other_place] = places[i - laps * count];
        const double ahead = place + static_cast<double>(laps) * ruler.length() - pass.along;
        const double apart = other_ruler.apart(other_place, other.along);
        if (ahead != 0 &&
            (std::abs(ahead) > nearby * clearance() || apart <= 2 * std::abs(ahead) + beside * clearance()))
          return pass.along + ahead / 2;
      }
    };
    return {bound(-1), bound(1)};
  }

  /// Widens both ranges until their ends are clear of the other band, or at the bounds of their territories.
  void measure(Underpass& u) const {
    const Range most_below = territory(u.under, u.over), most_above = territory(u.over, u.under);
    const auto around = [](const Pass& pass, double reach, Range most) {
      return Range{std::max(pass.along - reach, most.from), std::min(pass.along + reach, most.to)};
    };
    const auto is_clear = [&](const Pass& pass, Range range, Range most, const Path& other) {
      const Proximity near(as_curves(other), tolerance_);
      const Path own = part(pass, range);
      return (range.from == most.from || !near.is_within(start(own.pieces.front()), clearance())) &&
             (range.to == most.to || !near.is_within(end(own.pieces.back()), clearance()));
    };
    for (double reach = 1.25 * clearance();; reach *= 1.5) {
      u.below = around(u.under, reach, most_below);
      u.above = around(u.over, reach, most_above);
      if (is_clear(u.under, u.below, most_below, part(u.over, around(u.over, 2 * reach, most_above))) &&
          is_clear(u.over, u.above, most_above, part(u.under, around(u.under, 2 * reach, most_below)))) {
        break;
      }
    }
    u.cramp = cramp_of(u, most_below);
  }

  std::optional<Point> cramp_of(const Underpass& u, Range territory) const {
    const Ruler& ruler = rulers_[u.under.strand];
    const auto is_halted = [&](double along, double bound) {
      return along == bound && (ruler.path().closed || (along != 0 && along != ruler.length()));
    };
    const bool at_head = is_halted(u.below.from, territory.from), at_tail = is_halted(u.below.to, territory.to);
    if (!at_head && !at_tail) return {};
    const Proximity above(as_curves(part(u.over, u.above)), tolerance_);
    const auto overlaps = [&](Point p) { return above.nearest(p).distance < bands_.width - 2 * tolerance_; };
    const Path below = part(u.under, u.below);
    if (const Point p = end(below.pieces.back()); at_tail && overlaps(p)) return p;
    if (const Point p = start(below.pieces.front()); at_head && overlaps(p)) return p;
    return {};
  }

  /// Where, on the way from the knot to `far`, the lower line is last within the gap of the upper one.
  double emergence(const Underpass& u, double far) const {
    if (bands_.gap == 0) return u.under.along;
    const Proximity near(as_curves(part(u.over, u.above)), tolerance_ / 16);
    const auto along = [&](double share) { return u.under.along + share * (far - u.under.along); };
    const auto is_hidden = [&](double share) {
      return near.is_within(start(part(u.under, {along(share), along(share)}).pieces[0]), bands_.gap);
    };
    return is_hidden(1) ? far : along(bisect({0, 1}, is_hidden).no);
  }

  std::vector<Path> broken_line(const Stretch& stretch) const {
    Range shown = stretch.range;
    for (const Underpass& u : stretch.head) shown.from = std::max(shown.from, emergence(u, u.below.to));
    for (const Underpass& u : stretch.tail)
      shown.to = std::min(shown.to, emergence(u, u.below.from) + stretch.tail_shift);
    if (shown.to - shown.from <= tolerance_) return {};
    return {rulers_[stretch.strand].stretch(shown.from, shown.to)};
  }

  /// Some of a stretch's band, less the bands above these knots. Of what emerges beyond them, nothing is kept.
  Curves cut_part(const Stretch& stretch, Range range, std::span<const Underpass> head,
                  std::span<const Underpass> tail) const {
    const Ruler& ruler = rulers_[stretch.strand];
    Range longer = range;
    Curves cutters;
    for (const std::span<const Underpass> knot : {head, tail}) {
      for (const Underpass& u : knot) {
        // A stretch that abutted itself would lose its border there, once its parts are united.
        const double gap = std::max(bands_.gap, own_place_above(stretch, u) ? 5 * tolerance_ : 0);
        std::ranges::move(band(part(u.over, u.above), bands_.width + 2 * gap), std::back_inserter(cutters));
      }
    }
    for (const Underpass& u : head) longer.from = std::min(longer.from, u.below.from);
    for (const Underpass& u : tail) longer.to = std::max(longer.to, u.below.to + stretch.tail_shift);
    Curves left = regions::combine(band(ruler.stretch(longer.from, longer.to), bands_.width), cutters,
                                   regions::BooleanMode::first_only, tolerance_);
    for (Shape& shape : left) {
      std::erase_if(shape.paths, [&](const Path& outline) {
        return signed_area(outline) > 0 && !holds_some(outline, ruler, range);
      });
    }
    return left;
  }

  bool holds_some(const Path& outline, const Ruler& ruler, Range range) const {
    constexpr int probes = 64;
    const Interior inside(as_curves(outline), tolerance_);
    for (int i = 0; i < probes; ++i) {
      const double along = range.from + (range.to - range.from) * ((i + probes / 2) % probes + 0.5) / probes;
      if (inside.contains(ruler.heading_at(along > ruler.length() ? along - ruler.length() : along).at)) return true;
    }
    return false;
  }

  /// Where along a stretch the band above is, if that is in part the stretch itself.
  std::optional<double> own_place_above(const Stretch& stretch, const Underpass& u) const {
    if (u.over.strand != stretch.strand) return {};
    const Ruler& ruler = rulers_[stretch.strand];
    const double lap = ruler.path().closed ? ruler.length() : 0;
    for (const double shift : {0.0, lap, -lap, 2 * lap}) {
      if (u.above.from + shift < stretch.range.to && stretch.range.from < u.above.to + shift)
        return u.over.along + shift;
    }
    return {};
  }

  /// Where a stretch itself is a band above one of its ends, halfway from that end to the nearest such place.
  std::optional<double> curl(const Stretch& stretch, std::span<const Underpass> knot, double end) const {
    std::optional<double> nearest;
    for (const Underpass& u : knot) {
      const std::optional<double> place = own_place_above(stretch, u);
      if (place && (!nearest || std::abs(*place - end) < std::abs(*nearest - end))) nearest = place;
    }
    return nearest ? std::optional((*nearest + end) / 2) : std::nullopt;
  }

  /// Whether a stretch, between two places, comes near a band that it passes under elsewhere.
  bool comes_back(const Stretch& stretch, Range range, const Underpass& u) const {
    const Proximity near(as_curves(part(u.over, u.above)), tolerance_);
    const Ruler& ruler = rulers_[stretch.strand];
    for (double along = range.from; along < range.to;) {
      const double room = near.nearest(ruler.heading_at(std::fmod(along, ruler.length())).at).distance - clearance();
      if (room < 0) return true;
      along += std::max(room, clearance() / 4);
    }
    return false;
  }

  /// A stretch that curls over itself, or comes round to its own start or to a band above that, is cut in parts.
  std::vector<Path> cut_band(const Stretch& stretch) const {
    const auto [from, to] = stretch.range;
    const std::optional<double> head_curl = curl(stretch, stretch.head, from),
                                tail_curl = curl(stretch, stretch.tail, to);
    const double lap = rulers_[stretch.strand].length(), middle = (from + to) / 2;
    const bool comes_round = rulers_[stretch.strand].path().closed &&
                             stretch.tail[0].below.to + stretch.tail_shift - stretch.head[0].below.from >= lap;
    const auto is_bitten = [&] {
      return std::ranges::any_of(stretch.head,
                                 [&](const Underpass& u) {
                                   return u.below.to < middle && comes_back(stretch, {middle, stretch.range.to}, u);
                                 }) ||
             std::ranges::any_of(stretch.tail, [&](const Underpass& u) {
               return u.below.from + stretch.tail_shift > middle &&
                      comes_back(stretch, {stretch.range.from, middle}, u);
             });
    };
    if (!head_curl && !tail_curl && !comes_round && !is_bitten())
      return paths_of(cut_part(stretch, stretch.range, stretch.head, stretch.tail));
    const double first = std::min(head_curl.value_or(middle), middle),
                 last = std::max(tail_curl.value_or(middle), middle);
    const double overlap = std::min(bands_.width, std::min(first - from, to - last)) / 8;
    Curves parts = cut_part(stretch, {from, first}, stretch.head, {});
    std::ranges::move(cut_part(stretch, {last, to}, {}, stretch.tail), std::back_inserter(parts));
    std::ranges::move(band(rulers_[stretch.strand].stretch(first - overlap, last + overlap), bands_.width),
                      std::back_inserter(parts));
    return paths_of(regions::unite(parts, tolerance_));
  }

  std::span<const Ruler> rulers_;
  Bands bands_;
  double tolerance_;
  Meetings meetings_;
  std::vector<Underpass> underpasses_;  // along each strand
};

}  // namespace

Weave weave(const Curves& curves, const Bands& bands, double tolerance) {
  intersect::Incidences incidences;
  const Curves strands = strands_of(curves, tolerance, incidences);
  std::vector<Ruler> rulers;
  rulers.reserve(strands.size());
  for (const Shape& strand : strands) rulers.emplace_back(strand.paths[0]);

  Weave woven;
  std::erase_if(incidences.meetings, [&](const intersect::Meeting& meeting) {
    if (meeting.kind == intersect::MeetingKind::overlap) woven.overlaps.push_back(meeting.at);
    return meeting.kind == intersect::MeetingKind::overlap;
  });
  // Crossings this near each other could not be seen apart.
  const double reach = std::max((bands.width + bands.gap) / 4, tolerance);
  Interlacing interlacing = interlace(rulers, incidences, bands.flip, reach, tolerance);
  woven.knots = interlacing.knots.size();
  woven.lapses = std::move(interlacing.lapses);

  const Weaver weaver(rulers, interlacing.knots, bands, tolerance);
  woven.cramps = weaver.cramps();
  const std::vector<Stretch> stretches = weaver.stretches();
  woven.stretches = parallel_collect<Shape>(stretches.size(), 4, [&](std::size_t i, Curves& out) {
    std::vector<Path> paths = weaver.draw(stretches[i]);
    if (!paths.empty()) out.push_back({std::move(paths), FillRule::nonzero, strands[stretches[i].strand].style});
  });
  return woven;
}

}  // namespace planeflow::geometry::ornament
