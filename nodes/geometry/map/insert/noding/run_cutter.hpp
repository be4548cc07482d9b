// Cutting polylines into the runs that a search for pairs goes by.
#pragma once

#include "nodes/geometry/map/insert/noding/runs.hpp"

namespace planeflow::geometry::map {

inline bool is_busiest(const Polyline& polyline) { return polyline.center == Center::busiest; }

enum class Among : std::uint8_t { indexed, others };

/// The index holds the runs from hubs, and at least one run of each pair that is wanted: with `only_fresh` the fresh
/// chords, in runs of their own, and otherwise all but the rings around the busiest centre.
class RunCutter {
 public:
  RunCutter(const Polylines& polylines, const Hubs& hubs, bool only_fresh)
      : polylines_(polylines), hubs_(hubs), only_fresh_(only_fresh) {}

  Hub hub_of(Run run) const { return run.size() == 1 ? std::min(hub_at(run.first), hub_at(run.last)) : Hub::none; }

  void for_each_run(const Polyline& polyline, Among among, const auto& visit) const {
    const auto offer = [&](Run whole, bool is_wanted) {
      const Among usual = is_wanted ? Among::indexed : Among::others;
      if (usual != among && (is_wanted || hubs_.empty())) return;
      cut(whole, longest_in(polyline), [&](Run run) {
        if ((hub_of(run) != Hub::none ? Among::indexed : usual) == among) visit(run);
      });
    };
    if (only_fresh_) {
      for (Run whole{0, polyline.first}; whole.last < polyline.last;) {
        whole = {whole.last, polylines_.end_of_alike(whole.last, polyline.last)};
        offer(whole, polylines_.any_fresh(whole.first, whole.first + 1));
      }
    } else if (polyline.center == Center::none) {
      offer({polyline.first, polyline.last}, true);
    } else {
      // The chords at a ring's ends have no centre.
      offer({polyline.first, polyline.first + 1}, true);
      offer({polyline.last - 1, polyline.last}, true);
      offer({polyline.first + 1, polyline.last - 1, polyline.center}, !is_busiest(polyline));
    }
  }

 private:
  Hub hub_at(std::uint32_t i) const {
    return !hubs_.empty() && polylines_.marks[i].stop ? hubs_.at(polylines_.points[i]) : Hub::none;
  }

  std::uint32_t longest_in(const Polyline& polyline) const {
    constexpr std::uint32_t bent_segment = 4;  // chords, each long enough for a box of its own
    const std::uint32_t size = polyline.last - polyline.first;
    if (only_fresh_ && size <= bent_segment) return 1;
    return size < long_polyline ? usual_run_length : max_run_length;
  }

  /// A chord from a hub is a run of its own. A twin is in none.
  void cut(Run whole, std::uint32_t longest, const auto& visit) const {
    const GridPoint* points = polylines_.points.data();
    for (Run run{0, whole.first}; run.last < whole.last;) {
      if (only_fresh_ && polylines_.marks[run.last].twin) {
        ++run.last;
        continue;
      }
      run = hub_at(run.last) != Hub::none ? Run{run.last, run.last + 1}
                                          : longest_run(points, run.last, std::min(whole.last, run.last + longest));
      for (std::uint32_t i = run.first + 1; only_fresh_ && i < run.last; ++i)
        run.last = polylines_.marks[i].twin ? i : run.last;
      if (run.size() > 1 && hub_at(run.last) != Hub::none) --run.last;
      run.center = whole.center;
      visit(run);
    }
  }

  const Polylines& polylines_;
  const Hubs& hubs_;
  bool only_fresh_;
};

}  // namespace planeflow::geometry::map
