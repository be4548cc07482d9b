#include "nodes/geometry/snap/neighbors.hpp"

#include <deque>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/snap/gauge.hpp"
#include "nodes/geometry/snap/hash.hpp"
#include "nodes/geometry/snap/hubs.hpp"
#include "nodes/geometry/snap/hull.hpp"

namespace planeflow::geometry::snap {
namespace {

/// So few parts are tested pair by pair.
constexpr std::size_t leaf_size = 32;
/// So are this many, if each has no more neighbours than it would have there.
constexpr std::size_t sparse_leaf_size = 128;
/// And so are any number, if no more than these are unsettled.
constexpr std::ptrdiff_t few_unsettled = 4;

constexpr std::size_t sample_size = 24;
/// How many parts of the sample are tried as guides for a divider, and how many pairs for a hub.
constexpr std::size_t guides = 4;

// A divider's waste is the number of parts on both its sides, for each that is only on the smaller side.
constexpr double good_waste = 0.2;  // no better divider is looked for
constexpr double most_waste = 0.4;

/// A part of a fragment, in one cell of the partition.
struct Part {
  Box box;  // with the margin, and clipped to the cell
  const Fragment* curve;
  std::uint32_t owner;
};
using Parts = std::vector<Part>;
using Sample = std::array<const Part*, sample_size>;

/// One from each stretch of the list, by lot: any even step would keep time with some regular drawing.
Sample sample_of(const Parts& parts) {
  Sample sample;
  std::uint64_t lot = parts.size();
  for (std::size_t i = 0; i < sample_size; ++i) {
    const std::size_t stratum = i * 7 % sample_size;
    sample[i] = &parts[(stratum * parts.size() + draw_below(parts.size(), lot)) / sample_size];
  }
  return sample;
}

double waste_of(std::size_t below, std::size_t above, std::size_t count) {
  const std::size_t parted = count - std::max(below, above);
  return 8 * parted < count ? infinity : static_cast<double>(below + above + 1 - count) / static_cast<double>(parted);
}

/// Where a coordinate or a gauge has some level.
struct Divider {
  double Point::* axis = nullptr;
  std::optional<Gauge> gauge;
  double level = 0, waste = infinity;
};

/// Whether so few of the parts' boxes meet that testing all pairs costs less than going on.
bool is_sparse(const Sample& sample, std::size_t count) {
  std::size_t meeting = 0;
  for (std::size_t i = 0; i < sample_size; ++i) {
    for (std::size_t j = 0; j < i; ++j) meeting += sample[i]->box.meets(sample[j]->box) ? 1 : 0;
  }
  return meeting * count <= leaf_size * sample_size * (sample_size - 1) / 2;
}

/// A binary space partition. Any point lies in one leaf, and so do the parts that are within the margin of it.
class Partition {
 public:
  Partition(const NeighborQuery& query, std::size_t count) : query_(query), first_settled_(count - query.settled) {}

  void search(Parts parts) {
    const auto unsettled = std::ranges::count_if(parts, [&](const Part& part) { return part.owner < first_settled_; });
    if (parts.size() <= leaf_size || unsettled <= few_unsettled) return pair_up(parts);
    const Sample sample = sample_of(parts);
    if (parts.size() <= sparse_leaf_size && is_sparse(sample, parts.size())) return pair_up(parts);
    if (const Divider divider = best_divider(sample); divider.waste <= most_waste) {
      if (auto sides = divide(parts, divider)) {
        parts = Parts();
        return search_both(std::move(*sides));
      }
    }
    // The parts cross, or are too unlike their gauges. Shorter ones are less so.
    std::deque<Fragment> shorter;
    if (const std::optional<Pixel> hub = find_hub(sample)) {
      hubs.push_back(*hub);
      parts = without_hub(*hub, parts, shorter);
    } else if (is_bundle(sample) || !halve_long(parts, shorter)) {
      return pair_up(parts);
    }
    search(std::move(parts));
  }

  Box box_of(const Fragment& fragment) const { return fragment.extent.grown(query_.margin).box(); }

  std::vector<Keyed> pairs;  // with repeats
  std::vector<Pixel> hubs;

 private:
  void search_both(std::array<Parts, 2> sides) {
    constexpr std::size_t worth_a_thread = 1024;
    if (sides[0].size() + sides[1].size() < worth_a_thread) {
      for (Parts& side : sides) search(std::move(side));
      return;
    }
    Partition other(query_, first_settled_ + query_.settled);
    parallel_invoke(true, [&] { search(std::move(sides[0])); }, [&] { other.search(std::move(sides[1])); });
    pairs.insert(pairs.end(), other.pairs.begin(), other.pairs.end());
    hubs.insert(hubs.end(), other.hubs.begin(), other.hubs.end());
  }

  Range range_of(const Part& part, const Divider& divider) const {
    return divider.gauge ? divider.gauge->over_open(*part.curve, query_.margin)
                         : Range{part.box.min.*divider.axis, part.box.max.*divider.axis};
  }

  /// Sets the level that wastes least.
  Divider levelled(Divider divider, const Sample& sample) const {
    std::array<double, sample_size> lows, highs;
    for (std::size_t i = 0; i < sample_size; ++i) {
      const Range range = range_of(*sample[i], divider);
      lows[i] = range.low;
      highs[i] = range.high;
    }
    std::ranges::sort(lows);
    std::ranges::sort(highs);
    for (std::size_t i = 0, below = 0; i < sample_size; ++i) {
      while (below < sample_size && lows[below] <= highs[i]) ++below;
      if (const double waste = waste_of(below, sample_size - 1 - i, sample_size); waste < divider.waste) {
        divider.level = highs[i];
        divider.waste = waste;
      }
    }
    return divider;
  }

  Divider best_divider(const Sample& sample) const {
    Divider best;
    const auto is_good = [&](const Divider& kind) {
      if (const Divider divider = levelled(kind, sample); divider.waste < best.waste) best = divider;
      return best.waste <= good_waste;
    };
    Box all;
    for (const Part* part : sample) all.add(part->box);
    const bool is_wide = all.width() > all.height();
    if (is_good({is_wide ? &Point::x : &Point::y}) || is_good({is_wide ? &Point::y : &Point::x})) return best;
    for (std::size_t i = 1; i <= guides; ++i) {
      const Gauge::Origin origin = busier_end(*sample[i]->curve, sample);
      if (is_good({nullptr, Gauge(*sample[i]->curve, origin)})) break;
    }
    return best;
  }

  static Gauge::Origin busier_end(const Fragment& guide, const Sample& sample) {
    const auto ending_in = [&](Vec p) {
      return std::ranges::count_if(sample, [p](const Part* part) {
        return part->curve->points.front() == p || part->curve->points.back() == p;
      });
    };
    return ending_in(guide.points.front()) >= ending_in(guide.points.back()) ? Gauge::Origin::start
                                                                             : Gauge::Origin::end;
  }

  /// Nothing if the sample has misled.
  std::optional<std::array<Parts, 2>> divide(const Parts& parts, const Divider& divider) const {
    Parts below, above;
    below.reserve(parts.size());
    above.reserve(parts.size());
    for (const Part& part : parts) {
      const auto [low, high] = range_of(part, divider);
      if (low <= divider.level) below.push_back(part);
      if (high > divider.level) above.push_back(part);
      if (!divider.gauge && low <= divider.level && high > divider.level) {
        below.back().box.max.*divider.axis = above.back().box.min.*divider.axis = divider.level;
      }
    }
    if (waste_of(below.size(), above.size(), parts.size()) > 2 * most_waste) return std::nullopt;
    return std::array{std::move(below), std::move(above)};
  }

  /// A pixel where two parts meet, and that a good share of all pass through.
  std::optional<Pixel> find_hub(const Sample& sample) const {
    if (!query_.meeting) return std::nullopt;
    for (std::size_t i = 0; i < guides; ++i) {
      const Part &a = *sample[2 * i], &b = *sample[2 * i + 1];
      const std::optional<Pixel> pixel = a.owner != b.owner ? query_.meeting(*a.curve, *b.curve) : std::nullopt;
      if (!pixel) continue;
      const auto stays_there = [&](const Part* part) { return outside_hub(*part, *pixel).has_value(); };
      if (4 * std::ranges::count_if(sample, stays_there) >= std::ssize(sample)) return pixel;
    }
    return std::nullopt;
  }

  /// What is taken out is in the pixel, with all that is within the margin of it.
  std::optional<std::vector<Fragment>> outside_hub(const Part& part, Pixel hub) const {
    return outside(*part.curve, part.curve->urcurve->pixels.extent(hub).grown(-query_.margin - 1));
  }

  /// Appends a piece of a part, if it is in the part's cell.
  void add_piece(const Part& part, Fragment piece, std::deque<Fragment>& store, Parts& out) const {
    const Box box = box_of(piece);
    if (!box.meets(part.box)) return;
    const Box clipped{{std::max(box.min.x, part.box.min.x), std::max(box.min.y, part.box.min.y)},
                      {std::min(box.max.x, part.box.max.x), std::min(box.max.y, part.box.max.y)}};
    out.push_back({clipped, &store.emplace_back(std::move(piece)), part.owner});
  }

  Parts without_hub(Pixel hub, const Parts& parts, std::deque<Fragment>& store) const {
    Parts rest;
    for (const Part& part : parts) {
      if (auto pieces = outside_hub(part, hub)) {
        for (Fragment& piece : *pieces) add_piece(part, std::move(piece), store, rest);
      } else {
        rest.push_back(part);
      }
    }
    return rest;
  }

  /// Whether many parts lie so closely along one line or circle that no halving would part them.
  bool is_bundle(const Sample& sample) const {
    return std::ranges::any_of(std::span(sample).first(guides), [&](const Part* guide) {
      const Gauge gauge(*guide->curve);
      const double width = 4 * static_cast<double>(query_.margin) + 0x1p24;
      const auto runs_along = [&](const Part* part) {
        const Range range = gauge.over(*part->curve, 0);
        return part->box.meets(guide->box) && -width < range.low && range.high < width;
      };
      return 2 * std::ranges::count_if(sample, runs_along) > std::ssize(sample);
    });
  }

  /// False if all are within a pixel's size.
  bool halve_long(Parts& parts, std::deque<Fragment>& store) const {
    double total = 0;
    for (const Part& part : parts) total += static_cast<double>(part.curve->extent.size());
    const auto usual = static_cast<std::int64_t>(total / static_cast<double>(parts.size()));
    const std::int64_t longest_kept = std::max(usual / 2, parts.front().curve->urcurve->pixels.side());
    Parts halved;
    bool any = false;
    for (const Part& part : parts) {
      if (part.curve->extent.size() <= longest_kept || part.curve->tiny()) {
        halved.push_back(part);
        continue;
      }
      for (Fragment& half : part.curve->halves()) add_piece(part, std::move(half), store, halved);
      any = true;
    }
    parts = std::move(halved);
    return any;
  }

  void pair_up(const Parts& parts) {
    // Parts stay in the order of their owners, so the settled ones come last.
    for (std::size_t i = 0; i < parts.size() && parts[i].owner < first_settled_; ++i) {
      const Part& own = parts[i];
      std::optional<Gauge> gauge;
      Range band;
      for (const Part& other : std::span(parts).subspan(i + 1)) {
        if (!own.box.meets(other.box) || own.owner == other.owner) continue;
        if (separate(*own.curve, *other.curve, query_.margin)) continue;
        if (own.curve->points.size() > 2) {
          if (!gauge) band = gauge.emplace(*own.curve).over(*own.curve, query_.margin);
          if (!band.meets(gauge->over(*other.curve, 0))) continue;
        }
        pairs.push_back({std::uint64_t{own.owner} << 32 | other.owner, 0});
      }
    }
  }

  const NeighborQuery& query_;
  std::size_t first_settled_;
};

}  // namespace

Neighbors find_neighbors(std::span<const Fragment> fragments, const NeighborQuery& query) {
  Partition partition(query, fragments.size());
  Parts parts(fragments.size());
  for (std::uint32_t i = 0; i < parts.size(); ++i) parts[i] = {partition.box_of(fragments[i]), &fragments[i], i};
  partition.search(std::move(parts));
  sort_by_key(partition.pairs);
  Neighbors found{{}, std::move(partition.hubs)};
  for (const Keyed& entry : partition.pairs) {
    const std::array pair{static_cast<std::uint32_t>(entry.key >> 32), static_cast<std::uint32_t>(entry.key)};
    if (found.pairs.empty() || found.pairs.back() != pair) found.pairs.push_back(pair);
  }
  return found;
}

}  // namespace planeflow::geometry::snap
