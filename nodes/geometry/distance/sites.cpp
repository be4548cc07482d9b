#include "nodes/geometry/distance/sites.hpp"

#include <atomic>

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/distance/budget.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Their Voronoi diagram takes a gigabyte and a half.
constexpr std::size_t max_sites = 3'000'000;

struct Sampler {
  double tolerance;
  const Sites::IsClear& is_clear;
  std::atomic<std::size_t> total;

  void sample(const Cubic& gap, std::vector<Cubic>& out) {
    const double length = gap.hull_length();
    if (length == 0) return;
    if (length > ridge_budget::finest_gap * tolerance &&
        (gap.chord_error() > ridge_budget::gap_bow * tolerance ||
         !is_clear(gap, length * length / (8 * ridge_budget::sampling * tolerance)))) {
      const auto [head, tail] = gap.halves();
      sample(head, out);
      sample(tail, out);
      return;
    }
    out.push_back(gap);
    if (++total > max_sites) {
      throw Error(fmt::format("a tolerance of {:g} needs too many points on these curves; {:.2g} needs a tenth as many",
                              tolerance, 100 * tolerance));
    }
  }
};

}  // namespace

void Sites::add(std::span<const Path* const> paths, double tolerance, const IsClear& is_clear) {
  Sampler sampler{tolerance, is_clear, gaps_.size()};
  std::vector<std::vector<Cubic>> sampled(paths.size());
  parallel_for(paths.size(), 1, [&](std::size_t k) {
    std::vector<Cubic> cubics;
    for (const Piece& piece : paths[k]->pieces) append_cubics(piece, ridge_budget::source * tolerance, cubics);
    sampled[k] = parallel_collect<Cubic>(
        cubics.size(), 4, [&](std::size_t i, std::vector<Cubic>& out) { sampler.sample(cubics[i], out); });
    const Point last = cubics.back().p3;
    if (!paths[k]->closed || sampled[k].empty()) sampled[k].push_back(Cubic::segment(last, last));
  });

  for (std::size_t k = 0; k < paths.size(); ++k) {
    const std::uint32_t first = size();
    gaps_.insert(gaps_.end(), sampled[k].begin(), sampled[k].end());
    const std::uint32_t last = size() - 1;
    for (std::uint32_t site = first; site <= last; ++site) neighbours_.push_back({site - 1, site + 1});
    neighbours_[first][0] = paths[k]->closed ? last : first;
    neighbours_[last][1] = paths[k]->closed ? first : last;
  }
}

Foot Sites::foot(std::uint32_t site, Point p) const {
  Foot best{at(site), distance(p, at(site))};
  gaps_[site].lower_to_nearest(p, best);
  gaps_[previous(site)].lower_to_nearest(p, best);
  return best;
}

}  // namespace planeflow::geometry::distances
