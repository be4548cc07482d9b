#include "nodes/geometry/snap/fat_graph.hpp"

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/snap/hull.hpp"
#include "nodes/geometry/snap/neighbors.hpp"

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

  /// The monotone pieces of all. Heats their ends too.
  std::vector<Fragment> preprocess(std::span<const Urcurve> urcurves) {
    std::vector<Fragment> pieces;
    pieces.reserve(urcurves.size());
    for (const Urcurve& urcurve : urcurves) {
      const Fragment whole(urcurve);
      hot.insert(hot.end(), {whole.first_pixel(), whole.last_pixel()});
      make_monotone(whole, pieces);
    }
    return pieces;
  }

  /// Calls job(i, halving) for each i below `count`, side by side, and takes over the outcomes.
  void finish(std::size_t count, const std::function<void(std::size_t, Halving&)>& job) {
    constexpr std::size_t chunk = 32;
    std::vector<Halving> parts((count + chunk - 1) / chunk, {keeps_cuts});
    parallel_for(count, chunk, [&](std::size_t i) { job(i, parts[i / chunk]); });
    for (const Halving& part : parts) {
      cuts.insert(cuts.end(), part.cuts.begin(), part.cuts.end());
      hot.insert(hot.end(), part.hot.begin(), part.hot.end());
    }
    cuts = sorted_set(std::move(cuts));
    hot = sorted_set(std::move(hot));
  }
};

std::optional<Pixel> meeting(const Fragment& a, const Fragment& b) {
  Halving halving;
  halving.make_clear(a, b);
  return halving.hot.empty() ? std::nullopt : std::optional(halving.hot.front());
}

}  // namespace

std::vector<Pixel> hot_pixels(std::span<const Urcurve> urcurves) {
  if (urcurves.empty()) return {};
  Halving all;
  const std::vector<Fragment> pieces = all.preprocess(urcurves);
  // Curves that stay further apart do not touch, even as intersect() sees it.
  const std::int64_t margin = std::min(contact_distance, urcurves.front().pixels.side() / 256);
  const Neighbors near = find_neighbors(pieces, {.margin = margin, .meeting = meeting});
  all.hot.insert(all.hot.end(), near.hubs.begin(), near.hubs.end());
  all.finish(near.pairs.size(), [&](std::size_t i, Halving& part) {
    part.make_clear(pieces[near.pairs[i][0]], pieces[near.pairs[i][1]]);
  });
  return std::move(all.hot);
}

FatGraph build_fat_graph(std::span<const Urcurve> urcurves) {
  Halving done{.keeps_cuts = true};
  const std::vector<Fragment> pieces = done.preprocess(urcurves);
  const std::vector<Box> boxes = boxes_of(pieces);
  const BoxTree tree(boxes);
  done.finish(pieces.size(), [&](std::size_t k, Halving& part) {
    const std::uint32_t i = tree.order()[k];
    tree.search_from(k + 1, boxes[i], [&](std::uint32_t j) { part.make_clear(pieces[i], pieces[j]); });
  });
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
