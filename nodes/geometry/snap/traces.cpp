#include "nodes/geometry/snap/traces.hpp"

#include <bit>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/snap/hull.hpp"

namespace planeflow::geometry::snap {
namespace {

/// Curves must stay this far apart, in powers of two below a pixel, so that those who read them in floating point
/// see the same graph. A wider margin costs fragments.
constexpr int margin_bits = 10;

/// Parts this far below a pixel that are still undecided count as a fault.
constexpr int least_part_bits = 5;

bool too_small(const Fragment& part) { return part.extent.size() < part.urcurve->pixels.side() >> least_part_bits; }

/// Whether the curves meet at most in common ends.
bool disjoint(const Fragment& a, const Fragment& b) {
  if (separate(a, b, a.urcurve->pixels.side() >> margin_bits)) return true;
  if (a.extent.size() < b.extent.size()) return disjoint(b, a);
  if (too_small(a)) return false;
  const auto [head, tail] = a.halves();
  return disjoint(head, b) && disjoint(tail, b);
}

bool simple(const Fragment& curve) {
  if (monotone(curve)) return true;
  if (too_small(curve) || curve.points.front() == curve.points.back()) return false;
  const auto [head, tail] = curve.halves();
  return simple(head) && simple(tail) && disjoint(head, tail);
}

/// Whether the curve stays more than a pixel from a point, in x or y.
bool avoids(const Fragment& curve, Vec point) {
  const std::int64_t radius = curve.urcurve->pixels.side() + curve.slack;
  if (!curve.extent.meets(Extent{point, point}.grown(radius)) || Strip(curve).misses(point, radius)) return true;
  if (too_small(curve)) return false;
  const auto [head, tail] = curve.halves();
  return avoids(head, point) && avoids(tail, point);
}

/// Two curves with the same ends have no vertex between them that would show if they had changed places. But each
/// has moved half a pixel at most, so they have not if the middle of one is more than a pixel from the other.
bool keep_their_order(const Fragment& a, const Fragment& b) {
  if (a.points.front() != b.points.front() || a.points.back() != b.points.back()) return true;
  return avoids(b, a.halves()[0].points.back()) || avoids(a, b.halves()[0].points.back());
}

/// Of two curves at fault, the more unwieldy is changed: curved before straight, long before short.
auto unwieldiness(const Fragment& curve) {
  return std::pair(curve.points.size() > 2, taxicab(curve.extent.max - curve.extent.min));
}

}  // namespace

std::size_t Traces::Hash::operator()(const ControlPoints<Pixel>& points) const {
  std::uint64_t hash = 0;
  for (const Pixel p : points) hash = (std::rotl(hash, 23) + p.key()) * 0x9e3779b97f4a7c15;
  return hash;
}

std::uint32_t Traces::acquire(const ControlPoints<Pixel>& points) {
  const auto [entry, is_new] = numbers_.try_emplace(undirected(points), static_cast<std::uint32_t>(traces_.size()));
  if (is_new) {
    const Urcurve curve = centers(entry->first, pixels_);
    traces_.push_back({curve, Fragment(curve).extent});
  }
  ++traces_[entry->second].uses;
  return entry->second;
}

std::vector<std::uint32_t> Traces::faults() {
  std::vector<std::uint32_t> fresh;
  std::vector<Box> boxes;
  for (std::uint32_t i = 0; i < traces_.size(); ++i) {
    if (traces_[i].uses == 0 || traces_[i].tested) continue;
    fresh.push_back(i);
    boxes.push_back(traces_[i].extent.box());
  }
  const BoxTree tree(boxes);
  auto faulty = parallel_collect<std::uint32_t>(traces_.size(), 256, [&](std::size_t index, auto& out) {
    const auto i = static_cast<std::uint32_t>(index);
    const Trace& own = traces_[i];
    if (own.uses == 0) return;
    tree.search(own.extent.box(), [&](std::uint32_t k) {
      const std::uint32_t j = fresh[k];
      if (!own.tested && j < i) return;
      const Fragment a(own.curve), b(traces_[j].curve);
      if (j == i ? simple(a) : disjoint(a, b) && keep_their_order(a, b)) return;
      out.push_back(unwieldiness(a) >= unwieldiness(b) ? i : j);
    });
  });
  faulty = sorted_set(std::move(faulty));
  for (Trace& trace : traces_) trace.tested = trace.uses > 0;
  for (const std::uint32_t i : faulty) traces_[i].tested = false;
  return faulty;
}

}  // namespace planeflow::geometry::snap
