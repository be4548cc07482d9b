#include "nodes/geometry/snap/hubs.hpp"

#include "nodes/geometry/snap/hull.hpp"

namespace planeflow::geometry::snap {
namespace {

/// Appends the stretches of time in which a fragment is in a square, but for short ones at the square's sides.
void find_stays(const Fragment& fragment, const Extent& square, std::vector<std::array<Time, 2>>& out) {
  const std::int64_t radius = square.size() / 2;
  if (!fragment.extent.meets(square) || Strip(fragment).misses(square.min + Vec{radius, radius}, radius)) return;
  if (square.contains(fragment.extent)) {
    if (out.empty() || out.back()[1] < fragment.from) out.push_back({fragment.from, fragment.to});
    out.back()[1] = fragment.to;
  } else if (fragment.extent.size() > radius / 4 && !fragment.tiny()) {
    for (const Fragment& half : fragment.halves()) find_stays(half, square, out);
  }
}

}  // namespace

std::optional<std::vector<Fragment>> outside(const Fragment& fragment, const Extent& square) {
  std::vector<std::array<Time, 2>> stays;
  find_stays(fragment, square, stays);
  if (stays.empty()) return std::nullopt;
  stays.push_back({fragment.to, fragment.to});
  std::vector<Fragment> rest;
  Time from = fragment.from;
  for (const auto [enters, leaves] : stays) {
    if (from < enters) rest.emplace_back(*fragment.urcurve, from, enters);
    from = leaves;
  }
  return rest;
}

}  // namespace planeflow::geometry::snap
