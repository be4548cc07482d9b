#include "nodes/geometry/plot/tour.hpp"

#include <bit>

#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/plot/exchange.hpp"

namespace planeflow::geometry::plot {
namespace {

/// The end to which each is linked, if any: the shortest steps to neighbours that make chains and no loop. Under a
/// precedence there are none.
std::vector<End> shortest_links(const Stops& stops, std::span<const Neighbors> neighbors) {
  std::vector<End> links(stops.ends.size(), no_end);
  if (!stops.later.empty()) return links;
  constexpr std::uint32_t tried = 4;  // of each end's neighbours
  std::vector<Keyed> steps;
  steps.reserve(tried * links.size());
  for (End end = 0; end < links.size(); ++end) {
    for (std::uint32_t i = 0; i < tried && neighbors[end][i] != no_end; ++i) {
      const auto length = static_cast<float>(distance(stops.ends[end], stops.ends[neighbors[end][i]]));
      steps.push_back({std::bit_cast<std::uint32_t>(length), tried * end + i});
    }
  }
  sort_by_key(steps);
  UnionFind chains(links.size() / 2);
  for (const Keyed& step : steps) {
    const End from = step.item / tried, to = neighbors[from][step.item % tried];
    if (links[from] != no_end || links[to] != no_end || !chains.unite(stroke_of(from), stroke_of(to))) continue;
    links[from] = to;
    links[to] = from;
  }
  return links;
}

/// Goes along each chain of links, and then to the nearest that is left. Takes all ends out of the tree.
Tour nearest_first(const Stops& stops, std::span<const Neighbors> neighbors, PointTree& open) {
  const std::vector<End> links = shortest_links(stops, neighbors);
  const auto count = static_cast<std::uint32_t>(stops.ends.size() / 2);
  const auto set_open = [&](std::uint32_t stroke, bool is_open) {
    for (const End end : {start_of(stroke), other(start_of(stroke))})
      open.set_present(end, is_open && links[end] == no_end && (is_start(end) || stops.may_reverse));
  };
  std::vector<std::uint32_t> waiting(count);  // for so many earlier strokes
  for (const auto& strokes : stops.later) {
    for (const std::uint32_t stroke : strokes) ++waiting[stroke];
  }
  for (std::uint32_t stroke = 0; stroke < count; ++stroke) set_open(stroke, waiting[stroke] == 0);

  const auto nearest_to = [&](Point pen) { return *open.nearest(pen, infinity, [](End) { return true; }); };
  const auto next_after = [&](End exit) { return links[exit] != no_end ? links[exit] : nearest_to(stops.ends[exit]); };
  Tour tour;
  tour.reserve(count);
  while (tour.size() < count) {
    tour.push_back(tour.empty() ? nearest_to(stops.from.value_or(stops.ends.front())) : next_after(other(tour.back())));
    set_open(stroke_of(tour.back()), false);
    if (stops.later.empty()) continue;
    for (const std::uint32_t stroke : stops.later[stroke_of(tour.back())]) {
      if (--waiting[stroke] == 0) set_open(stroke, true);
    }
  }
  return tour;
}

/// Nothing if it breaks the precedence.
std::optional<Tour> as_given(const Stops& stops) {
  Tour tour;
  for (std::uint32_t stroke = 0; start_of(stroke) < stops.ends.size(); ++stroke) {
    const auto is_past = [&](std::uint32_t later) { return later < stroke; };
    if (!stops.later.empty() && std::ranges::any_of(stops.later[stroke], is_past)) return std::nullopt;
    tour.push_back(start_of(stroke));
  }
  return tour;
}

}  // namespace

void shorten(Tour& tour, const Stops& stops, std::size_t shakes) {
  PointTree tree(stops.ends);
  const std::vector<Neighbors> neighbors = neighbors_of(stops.ends, tree, stops.may_reverse);
  if (tour.empty()) {
    tour = nearest_first(stops, neighbors, tree);
    if (auto given = as_given(stops); given && travel(*given, stops) <= travel(tour, stops)) tour = std::move(*given);
  }
  exchange_steps(tour, stops, neighbors, shakes);
}

}  // namespace planeflow::geometry::plot
