#include "nodes/geometry/snap/fat_graph.hpp"

#include <utility>

#include "nodes/geometry/core/fans.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/snap/hull.hpp"
#include "nodes/geometry/snap/hull_search.hpp"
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
    tidy();
  }

  void tidy() {
    cuts = sorted_set(std::move(cuts));
    hot = sorted_set(std::move(hot));
  }
};

std::optional<Pixel> meeting(const Fragment& a, const Fragment& b) {
  Halving halving;
  halving.make_clear(a, b);
  return halving.hot.empty() ? std::nullopt : std::optional(halving.hot.front());
}

/// Segments from a common end are clear of each other, unless they are nearly in line.
Fans fans_of(std::span<const Fragment> fragments) {
  std::vector<Fans::Blade> blades;
  const auto add = [&](Vec hub, Vec tip, std::uint32_t item) {
    const auto low_bits = static_cast<std::uint32_t>((hub.x & 0xffff) << 16 | (hub.y & 0xffff));  // which doubles lose
    blades.push_back({hub.point(), tip.point(), item, low_bits});
  };
  for (std::uint32_t i = 0; i < fragments.size(); ++i) {
    const Fragment& own = fragments[i];
    if (own.points.size() != 2 || own.tiny()) continue;
    if (own.from == 0) add(own.points.front(), own.points.back(), i);
    if (own.to == end_time) add(own.points.back(), own.points.front(), i);
  }
  return {fragments.size(), blades, static_cast<double>(contact_distance)};
}

/// Makes all pieces clear of each other. Among rings nearly all hulls overlap at first, but a few pairs make all the
/// cuts. So a fragment in a crowd is only made clear of a few others, and its parts ask again in the next round.
class Clearing {
 public:
  Clearing(std::span<const Fragment> pieces, Halving& done) : done_(done) {
    const BoxTree by_place(boxes_of(pieces));
    for (const std::uint32_t i : by_place.order()) {
      piece_of_.push_back(static_cast<std::uint32_t>(pieces_.size()));
      pieces_.push_back(pieces[i]);
    }
    open_ = pieces_;
  }

  void run() {
    for (bool goes_on = true; goes_on;) {
      std::vector<std::uint8_t> is_crowded(open_.size());
      const std::vector<Pair> pairs = new_pairs(is_crowded);
      done_.finish(pairs.size(), [&](std::size_t i, Halving& part) {
        part.make_clear(pieces_[pairs[i].first], pieces_[pairs[i].second]);
      });
      check_count(static_cast<double>(done_.cuts.size()), "fragments", "use a coarser grid");
      const auto added = cleared_.insert(cleared_.end(), pairs.begin(), pairs.end());
      std::inplace_merge(cleared_.begin(), added, cleared_.end());

      const std::vector<Fragment> asked = std::exchange(open_, {});
      const std::vector<std::uint32_t> owners = std::exchange(piece_of_, {});
      for (std::size_t i = 0; i < asked.size(); ++i) {
        if (is_crowded[i] != 0) reopen(asked[i], owners[i]);
      }
      goes_on = !pairs.empty() && !open_.empty();
    }
  }

 private:
  using Pair = std::pair<std::uint32_t, std::uint32_t>;

  /// A fragment with more partners than `crowd` takes only `few` in one round.
  static constexpr std::size_t crowd = 16, few = 2;

  /// In order. Marks the fragments that may have more.
  std::vector<Pair> new_pairs(std::span<std::uint8_t> is_crowded) const {
    const SlantTree tree(boxes_of(open_), [&](std::uint32_t i) { return capsule_of(open_[i], 0); });
    const Fans fans = fans_of(open_);
    const std::vector<Fan> common = tree.boxes().common_marks([&](std::uint32_t i) { return fans.of(i); });
    std::vector<Pair> pairs = parallel_collect<Pair>(open_.size(), 256, [&](std::size_t i, std::vector<Pair>& out) {
      const Fragment& own = open_[i];
      if (is_hot(own)) {
        is_crowded[i] = 1;  // the others must still find it
        return;
      }
      // Another's parts may be clear of this one where their whole was not, and has cut it.
      const auto margin = static_cast<std::int64_t>(std::min(capsule_of(own, 0).radius, 0x1p56));
      const std::size_t first = out.size();
      const auto has_room = [&] { return out.size() - first <= crowd; };
      const Fan fan = fans.of(static_cast<std::uint32_t>(i));
      const auto enters = [&](std::uint32_t branch) {
        return has_room() && (fan == Fan::none || common[branch] != fan);
      };
      const auto add = [&](std::uint32_t j) {
        const Pair pair = std::minmax(piece_of_[i], piece_of_[j]);
        if (pair.first == pair.second || std::ranges::count(std::span(out).subspan(first), pair) > 0) return;
        if (!separate(own, open_[j], cleared_.empty() ? 0 : margin) && !std::ranges::binary_search(cleared_, pair))
          out.push_back(pair);
      };
      tree.search_from(0, own.extent.box(), capsule_of(own, margin), add, enters);
      if (has_room()) return;
      is_crowded[i] = 1;
      out.resize(first + few);
    });
    for (const auto [i, j] : fans.close_pairs()) {
      if (const Pair pair = std::minmax(piece_of_[i], piece_of_[j]);
          pair.first != pair.second && !std::ranges::binary_search(cleared_, pair))
        pairs.push_back(pair);
    }
    return sorted_set(std::move(pairs));
  }

  /// Whether no partner could change anything about it.
  bool is_hot(const Fragment& fragment) const {
    return !fragment.divisible() && std::ranges::all_of(rounded(fragment), [&](Pixel pixel) {
      return std::ranges::binary_search(done_.hot, pixel);
    });
  }

  void reopen(const Fragment& fragment, std::uint32_t piece) {
    if (fragment.divisible() &&
        std::ranges::binary_search(done_.cuts, Cut{fragment.urcurve->index, fragment.middle()})) {
      for (const Fragment& half : fragment.halves()) reopen(half, piece);
    } else {
      open_.push_back(fragment);
      piece_of_.push_back(piece);
    }
  }

  Halving& done_;
  std::vector<Fragment> pieces_;
  std::vector<Pair> cleared_;            // of pieces, in order
  std::vector<Fragment> open_;           // the parts that may not be clear of each other yet
  std::vector<std::uint32_t> piece_of_;  // for each of those
};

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
  done.tidy();
  Clearing(pieces, done).run();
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
