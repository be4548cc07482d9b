// The overlay of one slab of the plane, by a sweep that cannot contradict itself.
#pragma once

#include <atomic>

#include "nodes/geometry/distance/trim/overlay.hpp"

namespace planeflow::geometry::distances {

/// The points from `left` on and before `right`.
struct Slab {
  double left = 0, right = 0;
  std::size_t link_count = 0;  ///< roughly
  /// The links that nothing leads to from the left; of two that set out from one point, the one that runs right.
  std::vector<LinkId> starts;
  /// The links that come in across either side, from the bottom up.
  std::span<const LinkId> entering, leaving;
};

struct SlabOverlay {
  /// Where a link passes a side of the slab.
  struct Passing {
    Overlay::StopId stop;
    Overlay::FaceId above;
  };

  /// Its faces are single gaps, and `confluences` are the pairs that ran into each other.
  Overlay overlay;
  std::vector<std::pair<Overlay::FaceId, Overlay::FaceId>> confluences;
  std::vector<Passing> entries, exits;
};

/// What the sweeps of all slabs share.
struct SweepTask {
  const Loops& loops;
  Margins margins;
  double wide_enough;
  Patience patience;
  std::atomic<std::size_t> crossings = 0;
  std::atomic<bool> is_given_up = false;
};

/// The links along the sweep line are a list in which only neighbours trade places, and the faces are the gaps of that
/// list (after Milenkovic and Sacks). So whatever rounding does, every leg has one face on each side, and as many legs
/// leave a stop as reach it; rounding decides only where a crossing lies. The result is void if the task is given up.
SlabOverlay sweep(SweepTask& task, const Slab& slab);

}  // namespace planeflow::geometry::distances
