#include "nodes/geometry/intersect/hubs.hpp"

#include <bit>

#include "nodes/geometry/core/concurrences.hpp"

namespace planeflow::geometry::intersect {
namespace {

/// A link, and an end of it that is away from the hub.
struct Leg {
  std::uint32_t link;
  Point tip;
};

/// A path's way through a hub. It has one leg if it ends there, or goes on along a link that is paired as usual.
struct Passage {
  Leg first;
  std::optional<Leg> second;
};

/// In the order of their paths, and along each.
std::vector<Passage> passages_at(const Concurrence& hub, const Chains& chains, const Precision& precision) {
  const auto is_at_hub = [&](Point p) { return distance(p, hub.place) <= precision.rounding; };
  const auto is_away = [&](Point p) { return distance(p, hub.place) > precision.tangency(); };
  const auto leg_at = [&](std::uint32_t link, bool leaves) -> std::optional<Leg> {
    const auto found = std::ranges::lower_bound(hub.segments, link, {}, &Concurrence::Segment::item);
    if (found == hub.segments.end() || found->item != link) return std::nullopt;
    const Point foot = leaves ? found->a : found->b, tip = leaves ? found->b : found->a;
    return is_at_hub(foot) && is_away(tip) ? std::optional(Leg{link, tip}) : std::nullopt;
  };
  std::vector<Passage> passages;
  for (const auto [a, b, link] : hub.segments) {
    const Chain& chain = chains.of_path[chains.links[link].path];
    const bool is_first = link == chain.begin, is_last = link + 1 == chain.end;
    if (is_away(a) && is_away(b)) {
      passages.push_back({{link, a}, Leg{link, b}});
    } else if (const auto out = leg_at(link, true)) {
      // Unless it is listed with the link before it.
      if (is_first) passages.push_back({*out, chain.closed ? leg_at(chain.end - 1, false) : std::nullopt});
      if (!is_first && !leg_at(link - 1, false)) passages.push_back({*out});
    } else if (const auto in = leg_at(link, false)) {
      if (!is_last) passages.push_back({*in, leg_at(link + 1, true)});
      if (is_last && !(chain.closed && leg_at(chain.begin, true))) passages.push_back({*in});
    }
  }
  return passages;
}

/// Two ranks among the directions at a hub.
struct Ranks {
  std::uint32_t low = UINT32_MAX, high = 0;

  Ranks with(const Ranks& other) const { return {std::min(low, other.low), std::max(high, other.high)}; }
};

/// Of each passage's two legs, going round the hub; legs that overlap have one rank. Empty for a passage with one leg.
std::vector<Ranks> ranks_of(std::span<const Passage> passages, Point hub, const Precision& precision) {
  struct Ray {
    double angle, length;
    std::uint32_t passage;
  };
  std::vector<Ray> rays;
  for (std::uint32_t i = 0; i < passages.size(); ++i) {
    if (!passages[i].second) continue;
    for (const Point way : {passages[i].first.tip - hub, passages[i].second->tip - hub})
      rays.push_back({std::atan2(way.y, way.x), norm(way), i});
  }
  std::ranges::stable_sort(rays, {}, &Ray::angle);
  const auto are_apart = [&](const Ray& a, const Ray& b) {
    return std::abs(std::remainder(b.angle - a.angle, 2 * pi)) * std::min(a.length, b.length) > precision.reach();
  };
  // From a gap, as legs may overlap across the angle π.
  if (const auto gap = std::ranges::adjacent_find(rays, are_apart); gap != rays.end())
    std::ranges::rotate(rays, gap + 1);
  std::vector<Ranks> ranks(passages.size());
  for (std::uint32_t i = 0, rank = 0; i < rays.size(); ++i) {
    rank += i > 0 && are_apart(rays[i - 1], rays[i]) ? 1 : 0;
    ranks[rays[i].passage] = ranks[rays[i].passage].with({rank, rank});
  }
  return ranks;
}

/// The position of the first of `own` that has a leg of one of `others` on each side, or their count.
std::size_t first_crossed(std::span<const Ranks> own, std::span<const Ranks> others, std::size_t rank_count) {
  // At level k and rank r: how far the others reach that have a leg among the 2^k ranks from r on.
  std::vector<std::vector<Ranks>> reach{std::vector<Ranks>(rank_count)};
  for (const Ranks& other : others) {
    if (other.low >= other.high) continue;
    for (const std::uint32_t rank : {other.low, other.high}) reach[0][rank] = reach[0][rank].with(other);
  }
  for (std::size_t step = 1; 2 * step <= rank_count; step *= 2) {
    std::vector<Ranks> level(rank_count - 2 * step + 1);
    for (std::size_t r = 0; r < level.size(); ++r) level[r] = reach.back()[r].with(reach.back()[r + step]);
    reach.push_back(std::move(level));
  }
  const auto is_crossed = [&](const Ranks& legs) {
    if (legs.low >= legs.high || legs.low + 1 == legs.high) return false;
    const auto k = static_cast<std::size_t>(std::bit_width(legs.high - legs.low - 1)) - 1;
    const Ranks between = reach[k][legs.low + 1].with(reach[k][legs.high - (1U << k)]);
    return between.low < legs.low || between.high > legs.high;
  };
  return std::ranges::find_if(own, is_crossed) - own.begin();
}

/// Adds to each passage's count the others that have their lower rank between its two, and their higher one beyond.
void count_crossings_upwards(std::span<const Ranks> ranks, std::span<std::uint32_t> counts) {
  std::vector<std::uint32_t> order;
  for (std::uint32_t i = 0; i < ranks.size(); ++i) {
    if (ranks[i].low < ranks[i].high) order.push_back(i);
  }
  // Of two with one higher rank, the first has its lower one outside the second.
  std::ranges::sort(order, {}, [&](std::uint32_t i) { return std::pair(~ranks[i].high, ranks[i].low); });
  std::vector<std::uint32_t> sums(2 * ranks.size() + 1);  // a Fenwick tree of the lower ranks so far
  const auto count_below = [&](std::uint32_t rank) {
    std::uint32_t count = 0;
    for (; rank > 0; rank &= rank - 1) count += sums[rank];
    return count;
  };
  for (const std::uint32_t i : order) {
    counts[i] += count_below(ranks[i].high) - count_below(ranks[i].low + 1);
    for (std::uint32_t k = ranks[i].low + 1; k < sums.size(); k += k & (~k + 1)) ++sums[k];
  }
}

void list_passages(const Concurrence& hub, std::span<const Passage> passages, std::vector<Ranks> ranks,
                   const Chains& chains, std::vector<HubPassage>& out) {
  std::vector<std::uint32_t> counts(passages.size());
  count_crossings_upwards(ranks, counts);
  const auto top = static_cast<std::uint32_t>(2 * passages.size() - 1);
  for (Ranks& legs : ranks) legs = legs.low < legs.high ? Ranks{top - legs.high, top - legs.low} : Ranks{};
  count_crossings_upwards(ranks, counts);
  for (std::size_t i = 0; i < passages.size(); ++i) {
    if (!passages[i].second) continue;
    const Link& link = chains.links[passages[i].first.link];
    const double t = project_on_segment(hub.place, link.span.curve.start(), link.span.curve.end());
    out.push_back({hub.place, hub.segments.front().item, link.path, link.path_t(t), counts[i]});
  }
}

void add_blades(const Passage& passage, Point hub, std::vector<Fans::Blade>& blades) {
  const auto& [first, second] = passage;
  if (second && second->link == first.link) {
    blades.push_back(
        {hub, distance(first.tip, hub) < distance(second->tip, hub) ? first.tip : second->tip, first.link});
    return;
  }
  blades.push_back({hub, first.tip, first.link});
  if (second) blades.push_back({hub, second->tip, second->link});
}

}  // namespace

Fans fans_of(const Chains& chains, std::optional<std::uint32_t> divide, const Precision& precision,
             std::vector<HubPassage>& out) {
  std::vector<Concurrence::Segment> segments;
  for (std::uint32_t i = 0; i < chains.links.size(); ++i) {
    const Bezier& curve = chains.links[i].span.curve;
    if (curve.degree() == 1) segments.push_back({curve.start(), curve.end(), i});
  }
  std::vector<Fans::Blade> blades;
  for (const Concurrence& hub : find_concurrences(segments, precision.rounding)) {
    const std::vector<Passage> passages = passages_at(hub, chains, precision);
    const auto is_early = [&](const Passage& passage) {
      return chains.links[passage.first.link].path < divide.value_or(0);
    };
    const std::size_t late = std::ranges::partition_point(passages, is_early) - passages.begin();
    const std::vector<Ranks> ranks = ranks_of(passages, hub.place, precision);
    const std::size_t crossed = first_crossed(std::span(ranks).first(divide ? late : ranks.size()),
                                              std::span(ranks).subspan(late), 2 * passages.size());
    if (!divide) list_passages(hub, passages, ranks, chains, out);
    const std::size_t first_blade = blades.size();
    // An overlap is among a fan's close pairs. For a touch, the first two of each side stand for all.
    for (std::size_t i = 0; i < passages.size(); ++i) {
      if (i != crossed && (i < late ? i : i - late) >= 2) add_blades(passages[i], hub.place, blades);
    }
    for (Fans::Blade& blade : std::span(blades).subspan(first_blade)) blade.name = hub.segments.front().item;
  }
  return {chains.links.size(), blades, precision.tangency()};
}

}  // namespace planeflow::geometry::intersect
