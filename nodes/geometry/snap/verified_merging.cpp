#include "nodes/geometry/snap/verified_merging.hpp"

#include <tuple>
#include <utility>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/snap/routing.hpp"
#include "nodes/geometry/snap/traces.hpp"

namespace planeflow::geometry::snap {
namespace {

/// In pixels. Rounding the handles of a shorter curve only makes it wobble, so it is straightened if it can be.
constexpr std::int64_t shortest_curve = 8;

/// Whether the segment between the pixels of the fragment's ends is within half a pixel of it, in x and y.
bool fits_segment(const Fragment& fragment) {
  const Pixels pixels = fragment.urcurve->pixels;
  const Pixel first = fragment.first_pixel(), last = fragment.last_pixel();
  const Vec origin = pixels.center(first), chord{last.x - first.x, last.y - first.y};
  const Extent ends = Extent::around(origin, pixels.center(last));
  const Wide reach = Wide{pixels.side() / 2 - fragment.slack} * taxicab(chord);
  for (std::size_t i = 1; i + 1 < fragment.points.size(); ++i) {
    const Vec center = pixels.center(fragment.pixel(i));
    const Wide offset = cross(chord, fragment.points[i] - origin);
    if (!ends.meets({center, center}) || offset <= -reach || offset >= reach) return false;
  }
  return true;
}

/// An edge on trial.
struct Trial {
  Edge edge;
  Box box;  // of the fragment; empty once the edge is withdrawn
  std::uint32_t trace = 0;
};

class Rounding {
 public:
  Rounding(std::span<const Urcurve> urcurves, std::vector<Pixel> hot)
      : urcurves_(urcurves), pixels_(urcurves.front().pixels), traces_(pixels_), fresh_(std::move(hot)) {
    for (const Urcurve& urcurve : urcurves) pending_.emplace_back(urcurve);
  }

  std::vector<Edge> run() {
    do {
      route();
    } while (mend());
    std::vector<std::tuple<std::uint32_t, Time, std::size_t>> order;
    for (std::size_t i = 0; i < trials_.size(); ++i) {
      if (!trials_[i].box.empty()) order.emplace_back(trials_[i].edge.urcurve, trials_[i].edge.from, i);
    }
    std::sort(order.begin(), order.end());
    std::vector<Edge> edges;
    edges.reserve(order.size());
    for (const auto& [urcurve, from, i] : order) edges.push_back(std::move(trials_[i].edge));
    return edges;
  }

 private:
  Fragment fragment_of(const Edge& edge) const { return {urcurves_[edge.urcurve], edge.from, edge.to}; }

  static Trial straight(const Fragment& fragment) {
    return {{fragment.urcurve->index, fragment.from, fragment.to, {fragment.first_pixel(), fragment.last_pixel()}},
            fragment.extent.box()};
  }

  void propose(const Fragment& fragment, std::vector<Trial>& out) const {
    if (fragment.trivial()) return;
    const bool whole = fragment.to - fragment.from == end_time;  // which must stay as it is if it is on the grid
    if (!whole && !fragment.tiny() && fragment.extent.size() < shortest_curve * pixels_.side() &&
        fits_segment(fragment)) {
      out.push_back(straight(fragment));
      return;
    }
    std::vector<Edge> edges;
    append_rounded(fragment, edges);
    for (Edge& edge : edges) out.push_back({std::move(edge), fragment.extent.box()});
  }

  /// Proposes the parts of a fragment between its stays in hot pixels.
  void propose_parts(const Fragment& fragment, std::span<const Visit> stays, std::vector<Trial>& out) const {
    Time from = fragment.from;
    for (const Visit& stay : stays) {
      if (stay.from == fragment.from && stay.to == fragment.to) return;
      if (stay.from == fragment.from || stay.to == fragment.to) continue;
      const Time cut = stay.from + (stay.to - stay.from) / 2;
      propose({*fragment.urcurve, std::exchange(from, cut), cut}, out);
    }
    propose({*fragment.urcurve, from, fragment.to}, out);
  }

  void admit(Trial trial) {
    trial.trace = traces_.acquire(trial.edge.points);
    trials_.push_back(std::move(trial));
  }

  void withdraw(Trial& trial) {
    traces_.release(trial.trace);
    trial.box = {};
  }

  /// Cuts everything at the pixels that have just become hot, and puts the pending fragments on trial.
  void route() {
    const std::vector<Pixel> hot = sorted_set(std::exchange(fresh_, {}));
    const PixelIndex index(hot, pixels_);
    const auto along = [&](const Fragment& fragment) {
      std::vector<std::uint32_t> indices;
      index.gather(fragment, indices);
      std::vector<Pixel> found;
      found.reserve(indices.size());
      for (const std::uint32_t i : sorted_set(std::move(indices))) found.push_back(hot[i]);
      return found;
    };

    const auto struck = parallel_collect<std::size_t>(trials_.size(), 1024, [&](std::size_t i, auto& out) {
      if (!index.any_in(trials_[i].box)) return;
      const Edge& edge = trials_[i].edge;
      const Fragment fragment = fragment_of(edge);
      std::vector<Pixel> pixels = along(fragment);
      std::erase_if(pixels, [&](Pixel p) { return p == edge.points.front() || p == edge.points.back(); });
      if (!pixels.empty() && !fragment.tiny() && !visits(fragment, std::move(pixels)).empty()) out.push_back(i);
    });
    for (const std::size_t i : struck) {
      pending_.push_back(fragment_of(trials_[i].edge));
      withdraw(trials_[i]);
    }
    auto proposed = parallel_collect<Trial>(pending_.size(), 16, [&](std::size_t i, auto& out) {
      propose_parts(pending_[i], visits(pending_[i], along(pending_[i])), out);
    });
    check_count(static_cast<double>(trials_.size() + proposed.size()), "fragments", "use a coarser grid");
    for (Trial& trial : proposed) admit(std::move(trial));
    pending_.clear();
  }

  /// Straightens or halves each edge whose trace is at fault. False if there was none.
  bool mend() {
    const std::vector<std::uint32_t> faults = traces_.faults();
    std::vector<Trial> straightened;
    for (Trial& trial : trials_) {
      if (trial.box.empty() || !std::binary_search(faults.begin(), faults.end(), trial.trace)) continue;
      withdraw(trial);
      const Fragment fragment = fragment_of(trial.edge);
      if (trial.edge.points.size() > 2 && fits_segment(fragment)) {
        straightened.push_back(straight(fragment));
      } else {
        for (const Fragment& half : fragment.halves()) pending_.push_back(half);
        fresh_.push_back(pending_.back().first_pixel());
      }
    }
    for (Trial& trial : straightened) admit(std::move(trial));
    return !faults.empty();
  }

  std::span<const Urcurve> urcurves_;
  Pixels pixels_;
  Traces traces_;
  std::vector<Trial> trials_;
  std::vector<Fragment> pending_;  // cut at all hot pixels but the fresh ones
  std::vector<Pixel> fresh_;
};

}  // namespace

std::vector<Edge> round_between(std::span<const Urcurve> urcurves, std::vector<Pixel> hot) {
  return urcurves.empty() ? std::vector<Edge>() : Rounding(urcurves, std::move(hot)).run();
}

}  // namespace planeflow::geometry::snap
