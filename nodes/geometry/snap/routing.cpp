#include "nodes/geometry/snap/routing.hpp"

#include "nodes/geometry/snap/hull.hpp"

namespace planeflow::geometry::snap {
namespace {

/// The fragment may meet the pixels of `stack` from `first` on. Those it needs are pushed for its halves.
void descend(const Fragment& fragment, std::vector<Pixel>& stack, std::size_t first, std::vector<Visit>& out) {
  const Pixels pixels = fragment.urcurve->pixels;
  const Strip strip(fragment);
  const Pixel start = fragment.first_pixel(), end = fragment.last_pixel();
  const bool indivisible = !fragment.divisible(), once = indivisible || meets_pixels_once(fragment);
  const std::size_t top = stack.size();
  for (std::size_t i = first; i < top; ++i) {
    const Pixel pixel = stack[i];
    if (once && (pixel == start || pixel == end)) {
      out.push_back({pixel == start ? fragment.from : fragment.to, pixel == end ? fragment.to : fragment.from, pixel});
    } else if (!indivisible && fragment.extent.meets(pixels.extent(pixel)) &&
               !strip.misses(pixels.center(pixel), pixels.side() / 2)) {
      stack.push_back(pixel);
    }
  }
  if (stack.size() == top) return;
  for (const Fragment& half : fragment.halves()) descend(half, stack, top, out);
  stack.resize(top);
}

}  // namespace

std::vector<Visit> visits(const Fragment& fragment, std::vector<Pixel> pixels) {
  std::vector<Visit> parts, joined;
  descend(fragment, pixels, 0, parts);
  std::sort(parts.begin(), parts.end(), [](const Visit& a, const Visit& b) { return a.from < b.from; });
  for (const Visit& part : parts) {
    if (joined.empty() || joined.back().to < part.from) joined.push_back(part);
    joined.back().to = std::max(joined.back().to, part.to);
  }
  return joined;
}

}  // namespace planeflow::geometry::snap
