#include "nodes/geometry/snap/conflicts.hpp"

#include <numeric>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/snap/hull.hpp"
#include "nodes/geometry/snap/hull_search.hpp"

namespace planeflow::geometry::snap {
namespace {

bool stays_monotone(const Fragment& fragment) {
  ControlPoints<Pixel> points;
  for (const Pixel p : rounded(fragment)) {
    if (points.empty() || points.back() != p) points.push_back(p);
  }
  return points.size() < 2 || monotone(Fragment(centers(points, fragment.urcurve->pixels)));
}

/// Whether a segment between two control points, neither of them in the pixel, may meet it.
bool passes_through(const Fragment& fragment, Pixel pixel) {
  const Extent square = fragment.urcurve->pixels.extent(pixel);
  if (!fragment.extent.meets(square)) return false;
  for (std::size_t i = 1; i < fragment.points.size(); ++i) {
    if (fragment.pixel(i) == pixel) continue;
    for (std::size_t j = 0; j < i; ++j) {
      if (fragment.pixel(j) != pixel && may_meet(fragment.points[i], fragment.points[j], fragment.slack, square)) {
        return true;
      }
    }
  }
  return false;
}

/// The pixels of the control points of the fragments that one round has made.
class Obstacles {
 public:
  Obstacles(std::span<const Fragment> fragments, std::span<const std::uint32_t> fresh)
      : claims_(claims_of(fragments, fresh)), tree_(group_claims(), fragments.front().urcurve->pixels) {}

  /// Appends `passer` if a control point of another fragment is in its way, and that one too if halving may move it.
  /// Fragments that have been halved since are not `is_current`.
  void find_conflicts(const Fragment& fragment, std::uint32_t passer, const auto& is_current,
                      std::vector<std::uint32_t>& out) const {
    tree_.search(fragment, fragment.slack, [&](std::uint32_t k) {
      if (!passes_through(fragment, claims_[starts_[k]].pixel)) return;
      for (const Claim& claim : std::span(claims_).subspan(starts_[k], starts_[k + 1] - starts_[k])) {
        if (claim.owner == passer || !is_current(claim.owner)) continue;
        if (out.empty() || out.back() != passer) out.push_back(passer);
        if (claim.is_fixed) return;
        out.push_back(claim.owner);
      }
    });
  }

 private:
  struct Claim {
    Pixel pixel;
    bool is_fixed;  // halving does not take an end away
    std::uint32_t owner;

    friend auto operator<=>(const Claim&, const Claim&) = default;
  };

  static std::vector<Claim> claims_of(std::span<const Fragment> fragments, std::span<const std::uint32_t> fresh) {
    return sorted_set(parallel_collect<Claim>(fresh.size(), 2048, [&](std::size_t k, std::vector<Claim>& out) {
      const ControlPoints<Pixel> pixels = rounded(fragments[fresh[k]]);
      const bool is_whole = !fragments[fresh[k]].divisible();
      for (const Pixel pixel : pixels) {
        const Claim claim{pixel, is_whole || pixel == pixels.front() || pixel == pixels.back(), fresh[k]};
        if (out.empty() || out.back() != claim) out.push_back(claim);
      }
    }));
  }

  /// Returns each pixel once.
  std::vector<Pixel> group_claims() {
    std::vector<Pixel> pixels;
    for (std::size_t i = 0; i < claims_.size(); ++i) {
      if (!pixels.empty() && pixels.back() == claims_[i].pixel) continue;
      pixels.push_back(claims_[i].pixel);
      starts_.push_back(i);
    }
    starts_.push_back(claims_.size());
    return pixels;
  }

  std::vector<Claim> claims_;        // in order
  std::vector<std::size_t> starts_;  // of each pixel's
  PixelTree tree_;
};

}  // namespace

void remove_conflicts(std::vector<Fragment>& fragments) {
  std::vector<std::uint32_t> fresh(fragments.size());
  std::iota(fresh.begin(), fresh.end(), 0U);
  std::vector<Obstacles> obstacles;                      // by round
  std::vector<std::uint32_t> made_in(fragments.size());  // which round
  std::vector<std::uint32_t> passers;                    // those that can be halved
  // Each round tests the fragments that the last one made against all.
  for (std::uint32_t round = 0; !fresh.empty(); ++round) {
    obstacles.emplace_back(fragments, fresh);
    std::erase_if(passers, [&](std::uint32_t i) { return made_in[i] == round; });
    std::ranges::copy_if(fresh, std::back_inserter(passers), [&](std::uint32_t i) { return fragments[i].divisible(); });
    std::vector<std::uint32_t> doomed =
        parallel_collect<std::uint32_t>(passers.size(), 512, [&](std::size_t n, auto& out) {
          const std::uint32_t i = passers[n];
          const bool is_fresh = made_in[i] == round;
          if (is_fresh && !stays_monotone(fragments[i])) out.push_back(i);
          for (std::uint32_t then = is_fresh ? 0 : round; then <= round; ++then) {
            const auto is_current = [&](std::uint32_t owner) { return made_in[owner] == then; };
            obstacles[then].find_conflicts(fragments[i], i, is_current, out);
          }
        });
    doomed = sorted_set(std::move(doomed));
    check_count(static_cast<double>(fragments.size() + doomed.size()), "fragments", "use a coarser grid");

    fresh = doomed;
    for (const std::uint32_t i : doomed) {
      auto [head, tail] = fragments[i].halves();
      fragments[i] = std::move(head);
      fresh.push_back(static_cast<std::uint32_t>(fragments.size()));
      fragments.push_back(std::move(tail));
      made_in[i] = round + 1;
      made_in.push_back(round + 1);
    }
  }
  std::sort(fragments.begin(), fragments.end(), [](const Fragment& a, const Fragment& b) {
    return std::pair(a.urcurve->index, a.from) < std::pair(b.urcurve->index, b.from);
  });
}

}  // namespace planeflow::geometry::snap
