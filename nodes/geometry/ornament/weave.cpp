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
};

/// What shows of a strand between two knots, at each of which it passes under one band or several.
struct Stretch {
  std::uint32_t strand;
  Range range;
  std::span<const Underpass> head, tail;  ///< empty at an end of the strand
  double tail_shift = 0;                  ///< a lap, where the stretch runs across the start of a closed strand
};

class Weaver {
 public:
  Weaver(std::span<const Ruler> rulers, const std::vector<Knot>& knots, const Bands& bands, double tolerance)
      : rulers_(rulers), bands_(bands), tolerance_(tolerance) {
    for (const Knot& knot : knots) {
      for (std::size_t low = 1; low < knot.passes.size(); ++low) {
        for (std::size_t high = 0; high < low && !knot.passes[high].is_end; ++high) {
          const Pass &under = knot.passes[low], &over = knot.passes[high];
          underpasses_.push_back({under, over, {}, {}});
          meetings_[{under.strand, over.strand}].push_back(under.along);
          meetings_[{over.strand, under.strand}].push_back(over.along);
        }
      }
    }
    for (auto& [pair, places] : meetings_) std::ranges::sort(places);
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

  std::vector<Path> draw(const Stretch& stretch) const {
    const Ruler& ruler = rulers_[stretch.strand];
    if (stretch.head.empty() && stretch.tail.empty())
      return bands_.width == 0 ? std::vector{ruler.path()} : paths_of(band(ruler.path(), bands_.width));
    if (stretch.range.to - stretch.range.from <= tolerance_) return {};
    return bands_.width == 0 ? broken_line(stretch) : cut_band(stretch);
  }

 private:
  static std::vector<Path> paths_of(Curves region) {
    return region.empty() ? std::vector<Path>() : std::move(region[0].paths);
  }

  Curves band(Path path, double width) const {
    return distances::stroke_region(as_curves(std::move(path)), {width, distances::Cap::butt, {distances::Join::miter}},
                                    tolerance_);
  }

  Path part(const Pass& pass, Range range) const { return rulers_[pass.strand].stretch(range.from, range.to); }

  /// Halfway to where it meets the other strand before, and next.
  Range territory(const Pass& pass, const Pass& other) const {
    const Ruler& ruler = rulers_[pass.strand];
    const std::vector<double>& places = meetings_.at({pass.strand, other.strand});
    const auto [first, last] = std::ranges::equal_range(places, pass.along);
    const auto halfway = [&](double place) { return (pass.along + place) / 2; };
    const bool closed = ruler.path().closed;
    return {first != places.begin() ? halfway(first[-1])
            : closed                ? halfway(places.back() - ruler.length())
                                    : 0,
            last != places.end() ? halfway(*last)
            : closed             ? halfway(places.front() + ruler.length())
                                 : ruler.length()};
  }

  /// Widens both ranges until their ends are clear of the other band, or at the bounds of their territories.
  void measure(Underpass& u) const {
    const double clearance = bands_.width + bands_.gap + 2 * tolerance_;
    const Range most_below = territory(u.under, u.over), most_above = territory(u.over, u.under);
    const auto around = [](const Pass& pass, double reach, Range most) {
      return Range{std::max(pass.along - reach, most.from), std::min(pass.along + reach, most.to)};
    };
    const auto is_clear = [&](const Pass& pass, Range range, Range most, const Path& other) {
      const Proximity near(as_curves(other), tolerance_);
      const Path own = part(pass, range);
      return (range.from == most.from || !near.is_within(start(own.pieces.front()), clearance)) &&
             (range.to == most.to || !near.is_within(end(own.pieces.back()), clearance));
    };
    for (double reach = 1.25 * clearance;; reach *= 1.5) {
      u.below = around(u.under, reach, most_below);
      u.above = around(u.over, reach, most_above);
      if (is_clear(u.under, u.below, most_below, part(u.over, around(u.over, 2 * reach, most_above))) &&
          is_clear(u.over, u.above, most_above, part(u.under, around(u.under, 2 * reach, most_below)))) {
        return;
      }
    }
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
      for (const Underpass& u : knot)
        std::ranges::move(band(part(u.over, u.above), bands_.width + 2 * bands_.gap), std::back_inserter(cutters));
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

  /// Where a stretch itself is the band above one of its ends, halfway from that end to there.
  std::optional<double> curl(const Stretch& stretch, std::span<const Underpass> knot, double end) const {
    for (const Underpass& u : knot) {
      for (const double along : {u.over.along, u.over.along + stretch.tail_shift}) {
        if (u.over.strand == stretch.strand && stretch.range.from < along && along < stretch.range.to)
          return (along + end) / 2;
      }
    }
    return {};
  }

  /// A stretch that curls over itself, or comes round to its own start, is cut in parts.
  std::vector<Path> cut_band(const Stretch& stretch) const {
    const auto [from, to] = stretch.range;
    const std::optional<double> head_curl = curl(stretch, stretch.head, from),
                                tail_curl = curl(stretch, stretch.tail, to);
    const double lap = rulers_[stretch.strand].length(), middle = (from + to) / 2;
    const bool comes_round = rulers_[stretch.strand].path().closed &&
                             stretch.tail[0].below.to + stretch.tail_shift - stretch.head[0].below.from >= lap;
    if (!head_curl && !tail_curl && !comes_round)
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
  std::vector<Underpass> underpasses_;                                               // along each strand
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<double>> meetings_;  // where the first meets the second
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
  Interlacing interlacing = interlace(rulers, incidences.meetings, bands.flip, tolerance);
  woven.knots = interlacing.knots.size();
  woven.lapses = std::move(interlacing.lapses);

  const Weaver weaver(rulers, interlacing.knots, bands, tolerance);
  const std::vector<Stretch> stretches = weaver.stretches();
  woven.stretches = parallel_collect<Shape>(stretches.size(), 4, [&](std::size_t i, Curves& out) {
    std::vector<Path> paths = weaver.draw(stretches[i]);
    if (!paths.empty()) out.push_back({std::move(paths), FillRule::nonzero, strands[stretches[i].strand].style});
  });
  return woven;
}

}  // namespace planeflow::geometry::ornament
