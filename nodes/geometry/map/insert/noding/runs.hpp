// Monotone runs of chords, and the bands that hold them.
#pragma once

#include <optional>

#include "nodes/geometry/core/planks.hpp"
#include "nodes/geometry/map/insert/noding/arch.hpp"
#include "nodes/geometry/map/insert/noding/hubs.hpp"
#include "nodes/geometry/map/insert/noding/pairs.hpp"
#include "nodes/geometry/map/spans.hpp"

namespace planeflow::geometry::map {

/// Points `first` to `last` of a polyline, monotone in x and in y, so that any part's box is that of its two ends.
struct Run {
  std::uint32_t first, last;
  Center center = Center::none;  ///< Of its polyline, unless that ends in it.

  std::uint32_t size() const { return last - first; }
};

/// Longer runs have boxes that meet in vain; shorter ones make the tree large.
inline constexpr std::uint32_t usual_run_length = 32;
/// A polyline of this many chords bends so evenly that arches tell its runs apart, which may then be as long as
/// Band::clip() allows.
inline constexpr std::uint32_t long_polyline = 512, max_run_length = 63;

/// The longest run from point `first`, up to `last`.
Run longest_run(const GridPoint* points, std::uint32_t first, std::uint32_t last);

/// The strip between two lines along a run's chord that holds the run and all within reach of it.
struct Band {
  Chord axis;
  std::int64_t low = 0, high = 0;  // of axis.side()

  Band(const GridPoint* points, Run run, std::int32_t reach) : axis{points[run.first], points[run.last]} {
    if (run.size() > 1) {
      const Extremes sides = sides_of(axis, {points + run.first + 1, run.size() - 1});
      low = sides.low;
      high = sides.high;
    }
    low -= reach * taxicab(axis.vector());
    high += reach * taxicab(axis.vector());
  }

  /// How far the band reaches from its axis, in units, or a little more.
  std::int64_t half_width() const {
    const GridPoint v = axis.vector();
    return static_cast<std::int64_t>(static_cast<double>(std::max(high, -low)) /
                                     std::max(std::abs(v.x), std::abs(v.y))) +
           2;
  }

  /// The part of the band that is as long as its axis.
  Plank plank() const {
    const Point along = real(axis.vector());
    const double length = norm(along), inverse = 1 / length;
    const Point aside = static_cast<double>(low + high) / 2 * inverse * inverse * perpendicular(along);
    return Plank::around(real(axis.a) + along / 2 + aside, along / 2, length,
                         static_cast<double>(high - low) * inverse);
  }

  /// From the first to the last chord of a run that meets the band; nothing if none does.
  std::optional<Run> clip(const GridPoint* points, Run run) const {
    // A bit for each point, gathered without a branch: mispredictions are most of the cost of halving runs instead.
    const auto [below, above] = beyond(axis, {low, high}, {points + run.first, run.size() + 1});
    const std::uint64_t chords = (std::uint64_t{1} << (run.last - run.first)) - 1;
    const std::uint64_t meeting = chords & ~(below & below >> 1) & ~(above & above >> 1);
    if (meeting == 0) return std::nullopt;
    return Run{run.first + std::countr_zero(meeting), run.first + static_cast<std::uint32_t>(std::bit_width(meeting))};
  }
};

struct BandedRun {
  Run run;
  Band band;
  Arch arch;           // of a run that is long enough to be worth it
  std::int32_t reach;  // the most that it needs
  bool settled;
  Hub hub = Hub::none;  // if it is a single chord from one

  BandedRun(const Polylines& polylines, Run own, std::int32_t own_reach)
      : run(own),
        band(polylines.points.data(), own, own_reach),
        arch(own.size() > usual_run_length && own.center == Center::none
                 ? Arch({&polylines.points[own.first], own.size() + 1})
                 : Arch()),
        reach(own_reach),
        settled(polylines.marks[own.first].settled) {}
};

}  // namespace planeflow::geometry::map
