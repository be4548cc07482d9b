#include "nodes/geometry/snap/traces.hpp"

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/snap/hash.hpp"
#include "nodes/geometry/snap/hull.hpp"
#include "nodes/geometry/snap/neighbors.hpp"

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
  return avoids(b, a.halves()[0].points.back()) || avoids(a, b.halves()[0].points.back());
}

/// Of two curves at fault, the more unwieldy is changed: curved before straight, long before short.
auto unwieldiness(const Fragment& curve) {
  return std::pair(curve.points.size() > 2, taxicab(curve.extent.max - curve.extent.min));
}

/// The pairs of curves with the same ends, the lower index first, of which that is below `fresh`.
std::vector<std::array<std::uint32_t, 2>> twins(std::span<const Fragment> curves, std::size_t fresh) {
  const auto ends = [&](std::uint32_t i) { return std::pair(curves[i].points.front(), curves[i].points.back()); };
  std::vector<Keyed> keys(curves.size());
  for (std::uint32_t i = 0; i < keys.size(); ++i) {
    keys[i] = {mixed(mixed(0, curves[i].first_pixel().key()), curves[i].last_pixel().key()), i};
  }
  group_by_key(keys);
  std::vector<std::array<std::uint32_t, 2>> pairs;
  for (std::size_t a = 0; a < keys.size(); ++a) {
    for (std::size_t b = a + 1; b < keys.size() && keys[b].key == keys[a].key; ++b) {
      const auto [i, j] = std::minmax(keys[a].item, keys[b].item);
      if (i < fresh && ends(i) == ends(j)) pairs.push_back({i, j});
    }
  }
  return pairs;
}

}  // namespace

std::size_t Traces::Hash::operator()(const ControlPoints<Pixel>& points) const {
  std::uint64_t hash = 0;
  for (const Pixel p : points) hash = mixed(hash, p.key());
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

std::vector<std::uint32_t> Traces::tested_near(std::span<const std::uint32_t> fresh) const {
  std::vector<Box> boxes;
  boxes.reserve(fresh.size());
  for (const std::uint32_t i : fresh) boxes.push_back(traces_[i].extent.box());
  const BoxTree tree(boxes);
  return parallel_collect<std::uint32_t>(traces_.size(), 4096, [&](std::size_t i, auto& out) {
    const Trace& trace = traces_[i];
    if (trace.uses > 0 && trace.tested && tree.meets(trace.extent.box())) out.push_back(static_cast<std::uint32_t>(i));
  });
}

std::vector<std::uint32_t> Traces::faults() {
  std::vector<std::uint32_t> numbers;
  for (std::uint32_t i = 0; i < traces_.size(); ++i) {
    if (traces_[i].uses > 0 && !traces_[i].tested) numbers.push_back(i);
  }
  const std::size_t fresh = numbers.size();
  if (fresh < traces_.size()) std::ranges::copy(tested_near(numbers), std::back_inserter(numbers));
  std::vector<Fragment> curves;
  curves.reserve(numbers.size());
  for (const std::uint32_t i : numbers) curves.emplace_back(traces_[i].curve);

  auto faulty = parallel_collect<std::uint32_t>(fresh, 1024, [&](std::size_t i, auto& out) {
    if (!simple(curves[i])) out.push_back(numbers[i]);
  });
  const auto test = [&](const std::vector<std::array<std::uint32_t, 2>>& pairs, const auto& is_sound) {
    const auto failed = parallel_collect<std::uint32_t>(pairs.size(), 128, [&](std::size_t k, auto& out) {
      auto [i, j] = pairs[k];
      if (j >= fresh) std::swap(i, j);
      if (is_sound(curves[i], curves[j])) return;
      out.push_back(numbers[unwieldiness(curves[i]) >= unwieldiness(curves[j]) ? i : j]);
    });
    faulty.insert(faulty.end(), failed.begin(), failed.end());
  };
  test(find_neighbors(curves, {pixels_.side() >> margin_bits, curves.size() - fresh}).pairs, disjoint);
  test(twins(curves, fresh), keep_their_order);
  faulty = sorted_set(std::move(faulty));
  for (Trace& trace : traces_) trace.tested = trace.uses > 0;
  for (const std::uint32_t i : faulty) traces_[i].tested = false;
  return faulty;
}

}  // namespace planeflow::geometry::snap
