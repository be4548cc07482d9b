#include "nodes/geometry/distance/sites.hpp"

#include <atomic>

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/distance/budget.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Their Voronoi diagram takes a gigabyte and a half.
constexpr std::size_t max_sites = 5'000'000;
/// A gap that needs more parts is halved, as the clearance may change along it.
constexpr double most_even_parts = 8;

Cubic part_of(const Cubic& cubic, double from, double to) {
  const Point first = cubic.at(from), last = cubic.at(to);
  const double handle = (to - from) / 3;
  return {first, first + handle * cubic.velocity(from), last - handle * cubic.velocity(to), last};
}

struct Sampler {
  double tolerance;
  const Sites::Clearance& clearance;
  std::atomic<std::size_t> total;
  std::size_t most_in_a_row = max_sites;  ///< `out` is filled no further

  /// How many times too long a gap is.
  double excess(const Cubic& gap, double length) const {
    const double most = length / (ridge_budget::finest_gap * tolerance);
    if (most <= 1) return most;
    const double enough = length * length / (8 * ridge_budget::sampling * tolerance);
    const double bow = gap.chord_error() / (ridge_budget::gap_bow * tolerance);
    return std::min(most, std::sqrt(std::max(bow, enough / std::max(clearance(gap, enough), 0.0))));
  }

  void sample(const Cubic& gap, std::vector<Cubic>& out) {
    const double length = gap.hull_length();
    if (length == 0 || out.size() > most_in_a_row) return;
    if (const double times = excess(gap, length); times > 1) {
      constexpr double to_spare = 1.05;
      const double parts = times <= most_even_parts ? std::ceil(to_spare * times) : 2;
      for (int i = 0; i < parts; ++i) sample(part_of(gap, i / parts, (i + 1) / parts), out);
      return;
    }
    out.push_back(gap);
  }

  void add(const Cubic& cubic, std::vector<Cubic>& out) {
    const std::size_t before = out.size();
    sample(cubic, out);
    const std::size_t so_far = total += out.size() - before;
    if (so_far > max_sites) refuse();
  }

  /// Refuses at once what a few of the pieces show to be far too much. No one piece counts for much, as it may be odd.
  void foresee(std::span<const Path* const> paths) const {
    constexpr std::size_t stride = 61, witnesses = 16, share = max_sites / stride * 5 / 4;
    Sampler pilot{tolerance, clearance, total / stride, share / witnesses};
    std::vector<const Piece*> few;
    std::size_t skip = 0;
    for (const Path* path : paths) {
      for (; skip < path->pieces.size(); skip += stride) few.push_back(&path->pieces[skip]);
      skip -= path->pieces.size();
    }
    if (few.size() < witnesses) return;
    parallel_for(few.size(), 4, [&](std::size_t i) {
      std::vector<Cubic> cubics, gaps;
      append_cubics(*few[i], ridge_budget::source * tolerance, cubics);
      for (const Cubic& cubic : cubics) pilot.add(cubic, gaps);
      if (pilot.total > share) refuse();
    });
  }

  [[noreturn]] void refuse() const {
    throw Error(fmt::format("a tolerance of {:g} needs too many points on these curves; {:.2g} needs a tenth as many",
                            tolerance, 100 * tolerance));
  }
};

}  // namespace

void Sites::add(std::span<const Path* const> paths, double tolerance, const Clearance& clearance) {
  Sampler sampler{tolerance, clearance, gaps_.size()};
  sampler.foresee(paths);
  std::vector<std::vector<Cubic>> sampled(paths.size());
  parallel_for(paths.size(), 4, [&](std::size_t k) {
    std::vector<Cubic> cubics;
    for (const Piece& piece : paths[k]->pieces) append_cubics(piece, ridge_budget::source * tolerance, cubics);
    sampled[k] = parallel_collect<Cubic>(cubics.size(), 64,
                                         [&](std::size_t i, std::vector<Cubic>& out) { sampler.add(cubics[i], out); });
    const Point last = cubics.back().p3;
    if (!paths[k]->closed || sampled[k].empty()) sampled[k].push_back(Cubic::segment(last, last));
  });

  for (std::size_t k = 0; k < paths.size(); ++k) {
    const std::uint32_t first = size();
    gaps_.insert(gaps_.end(), sampled[k].begin(), sampled[k].end());
    sampled[k] = std::vector<Cubic>();
    const std::uint32_t last = size() - 1;
    for (std::uint32_t site = first; site <= last; ++site) neighbours_.push_back({site - 1, site + 1});
    neighbours_[first][0] = paths[k]->closed ? last : first;
    neighbours_[last][1] = paths[k]->closed ? first : last;
  }
}

Foot Sites::foot(std::uint32_t site, Point p) const {
  Foot best{at(site), distance(p, at(site))};
  // A gap is too short to come back once it has led away.
  const Cubic &after = gaps_[site], &before = gaps_[previous(site)];
  if (dot(p - after.p0, after.p1 - after.p0) >= 0) after.lower_to_nearest(p, best);
  if (dot(p - before.p3, before.p2 - before.p3) >= 0) before.lower_to_nearest(p, best);
  return best;
}

}  // namespace planeflow::geometry::distances
