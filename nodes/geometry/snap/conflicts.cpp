#include "nodes/geometry/snap/conflicts.hpp"

#include <numeric>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/snap/hull.hpp"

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

/// Appends those of two fragments that must be halved because control points of `owner` are in the way of `passer`.
void find_conflicts(std::span<const Fragment> fragments, std::uint32_t passer, std::uint32_t owner,
                    std::vector<std::uint32_t>& out) {
  if (!fragments[passer].divisible()) return;
  const ControlPoints<Pixel> pixels = rounded(fragments[owner]);
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    if ((i > 0 && pixels[i] == pixels[i - 1]) || !passes_through(fragments[passer], pixels[i])) continue;
    out.push_back(passer);
    // Halving does not take an end away.
    if (pixels[i] != pixels.front() && pixels[i] != pixels.back() && fragments[owner].divisible()) out.push_back(owner);
  }
}

}  // namespace

void remove_conflicts(std::vector<Fragment>& fragments) {
  std::vector<std::uint32_t> fresh(fragments.size());
  std::iota(fresh.begin(), fresh.end(), 0U);
  // Each round tests the fragments that the last one made against all.
  while (!fresh.empty()) {
    std::vector<Box> boxes;
    boxes.reserve(fresh.size());
    for (const std::uint32_t i : fresh)
      boxes.push_back(fragments[i].extent.grown(fragments[i].urcurve->pixels.side()).box());
    const BoxTree tree(boxes);
    std::vector<std::uint32_t> doomed =
        parallel_collect<std::uint32_t>(fragments.size(), 512, [&](std::size_t n, auto& out) {
          const auto i = static_cast<std::uint32_t>(n);
          tree.search(fragments[i].extent.box(), [&](std::uint32_t k) {
            if (fresh[k] != i) {
              find_conflicts(fragments, i, fresh[k], out);
              find_conflicts(fragments, fresh[k], i, out);
            } else if (fragments[i].divisible() && !stays_monotone(fragments[i])) {
              out.push_back(i);
            }
          });
        });
    doomed = sorted_set(std::move(doomed));
    check_count(static_cast<double>(fragments.size() + doomed.size()), "fragments", "use a coarser grid");

    fresh = doomed;
    for (const std::uint32_t i : doomed) {
      auto [head, tail] = fragments[i].halves();
      fragments[i] = std::move(head);
      fresh.push_back(static_cast<std::uint32_t>(fragments.size()));
      fragments.push_back(std::move(tail));
    }
  }
  std::sort(fragments.begin(), fragments.end(), [](const Fragment& a, const Fragment& b) {
    return std::pair(a.urcurve->index, a.from) < std::pair(b.urcurve->index, b.from);
  });
}

}  // namespace planeflow::geometry::snap
