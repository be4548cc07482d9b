#include "nodes/geometry/snap/fat_graph.hpp"

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/snap/hull.hpp"

namespace planeflow::geometry::snap {
namespace {

using Cut = std::pair<std::uint32_t, Time>;

/// Subdivides, and notes the outcome. A half's hull lies within the whole's, so what is clear stays clear: each pair
/// can be settled on its own, and the graph is the union of the cuts.
struct Halving {
  bool keeps_cuts = false;
  std::vector<Cut> cuts;
  std::vector<Pixel> hot;

  std::array<Fragment, 2> halve(const Fragment& fragment) {
    if (keeps_cuts) cuts.emplace_back(fragment.urcurve->index, fragment.middle());
    return fragment.halves();
  }

  void heat(const Fragment& fragment) {
    for (const Pixel pixel : rounded(fragment)) {
      if (hot.empty() || hot.back() != pixel) hot.push_back(pixel);
    }
  }

  void make_monotone(const Fragment& fragment, std::vector<Fragment>& out) {
    if (monotone(fragment)) {
      out.push_back(fragment);
    } else if (fragment.divisible()) {
      for (const Fragment& half : halve(fragment)) make_monotone(half, out);
    } else {
      heat(fragment);
    }
  }

  void make_clear(const Fragment& a, const Fragment& b) {
    if (separate(a, b)) return;
    const bool a_is_larger = a.extent.size() >= b.extent.size();
    const Fragment &larger = a_is_larger ? a : b, &smaller = a_is_larger ? b : a;
    if (larger.divisible()) {
      for (const Fragment& half : halve(larger)) make_clear(half, smaller);
    } else if (smaller.divisible()) {
      for (const Fragment& half : halve(smaller)) make_clear(larger, half);
    } else {
      heat(a);
      heat(b);
    }
  }
};

Halving subdivide(std::span<const Urcurve> urcurves, bool keeps_cuts) {
  Halving all{keeps_cuts};
  std::vector<Fragment> pieces;
  for (const Urcurve& urcurve : urcurves) {
    const Fragment whole(urcurve);
    all.hot.insert(all.hot.end(), {whole.first_pixel(), whole.last_pixel()});
    all.make_monotone(whole, pieces);
  }
  const std::vector<Box> boxes = boxes_of(pieces);
  const BoxTree tree(boxes);

  constexpr std::size_t chunk = 32;
  std::vector<Halving> parts((pieces.size() + chunk - 1) / chunk, {keeps_cuts});
  parallel_for(pieces.size(), chunk, [&](std::size_t k) {
    const std::uint32_t i = tree.order()[k];
    tree.search_from(k + 1, boxes[i], [&](std::uint32_t j) { parts[k / chunk].make_clear(pieces[i], pieces[j]); });
  });
  for (const Halving& part : parts) {
    all.cuts.insert(all.cuts.end(), part.cuts.begin(), part.cuts.end());
    all.hot.insert(all.hot.end(), part.hot.begin(), part.hot.end());
  }
  all.cuts = sorted_set(std::move(all.cuts));
  all.hot = sorted_set(std::move(all.hot));
  return all;
}

}  // namespace

std::vector<Pixel> hot_pixels(std::span<const Urcurve> urcurves) { return subdivide(urcurves, false).hot; }

FatGraph build_fat_graph(std::span<const Urcurve> urcurves) {
  Halving done = subdivide(urcurves, true);
  check_count(static_cast<double>(done.cuts.size()), "fragments", "use a coarser grid");
  FatGraph graph{{}, std::move(done.hot)};
  graph.fragments.reserve(done.cuts.size() + urcurves.size());
  auto cut = done.cuts.begin();
  for (const Urcurve& urcurve : urcurves) {
    for (Time from = 0; from < end_time; from = graph.fragments.back().to) {
      const bool last = cut == done.cuts.end() || cut->first != urcurve.index;
      graph.fragments.emplace_back(urcurve, from, last ? end_time : (cut++)->second);
    }
  }
  return graph;
}

}  // namespace planeflow::geometry::snap
