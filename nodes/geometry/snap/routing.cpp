#include "nodes/geometry/snap/routing.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/snap/gauge.hpp"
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

PixelIndex::PixelIndex(std::span<const Pixel> pixels, Pixels grid) {
  Buffer<Box> boxes(pixels.size());
  parallel_for(pixels.size(), 8192, [&](std::size_t i) { boxes[i] = grid.extent(pixels[i]).box(); });
  tree_ = BoxTree(boxes);
}

void PixelIndex::gather(const Fragment& fragment, std::vector<std::uint32_t>& out) const {
  constexpr std::size_t many = 64;
  const Gauge gauge(fragment);
  const Range band = gauge.over(fragment, 0);
  const std::int64_t side = fragment.urcurve->pixels.side();
  const bool is_thin = fragment.points.size() == 2 || band.high - band.low < static_cast<double>(side) ||
                       fragment.extent.size() < 8 * side;
  const std::size_t before = out.size();
  const auto gives_up = [&] { return !is_thin && out.size() - before > many; };
  tree_.search_from(
      0, fragment.extent.box(), [&](std::uint32_t i) { out.push_back(i); },
      [&](std::uint32_t, const auto& box_of) { return !gives_up() && band.meets(gauge.over(box_of())); });
  if (!gives_up()) return;
  out.resize(before);
  for (const Fragment& half : fragment.halves()) gather(half, out);
}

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
