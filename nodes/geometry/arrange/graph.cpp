#include "nodes/geometry/arrange/graph.hpp"

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/core/union_find.hpp"

namespace planeflow::geometry::arrange {
namespace {

using map::EndKind;
using map::Ink;
using map::Source;
using map::Sources;

/// A site on a carrier.
struct Visit {
  SiteId site;
  std::uint32_t rank = 0;  // among the distinct points of the carrier
  /// The range that owns the gap after this point, if any.
  std::uint32_t owner = UINT32_MAX;
};

/// A site's place along a carrier.
struct Key {
  Estimate position;
  SiteId site;
  bool late;  // in the second half of a circle
};

/// Right wherever the estimates tell, as they nearly always do.
void sort_by_estimates(std::vector<Key>& keys, bool falls) {
  double low = infinity, high = -infinity;
  for (const Key& key : keys) {
    low = std::min(low, key.position.value);
    high = std::max(high, key.position.value);
  }
  const double scale = 0x1p60 / (high - low);
  if (!std::isfinite(scale * high)) return;
  const auto rough = [&](const Key& key) {
    const auto rise = static_cast<std::int64_t>(scale * (key.position.value - low));
    constexpr std::int64_t half = (std::int64_t{1} << 60) + (1 << 10);
    return (key.late ? half + 1 : 0) + (falls != key.late ? half - rise : rise);
  };
  std::vector<Keyed> order(keys.size());
  for (std::uint32_t i = 0; i < keys.size(); ++i) order[i] = {static_cast<std::uint64_t>(rough(keys[i])), i};
  sort_by_key(order);
  std::vector<Key> sorted(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) sorted[i] = keys[order[i].item];
  keys = std::move(sorted);
}

/// Sorts along a line by the coordinate in which it moves faster; along a circle by half, then by x.
void sort_along(const Kernel& kernel, const Sites& sites, CarrierId id, std::span<Visit> visits) {
  const Carrier& carrier = kernel.carriers[id];
  const Point u = carrier.q - carrier.p;
  const Axis axis = carrier.is_line() && std::abs(u.y) > std::abs(u.x) ? Axis::y : Axis::x;
  const Site center = Kernel::typed(carrier.p);
  const auto is_late = [&](const Site& site) {
    if (site.kind == Site::Kind::along && site.t < 1) return site.branch >= 2;
    const int above = kernel.compare(Axis::y, site, center);
    return (above != 0 ? above : kernel.compare(Axis::x, site, center)) < 0;
  };
  std::vector<Key> keys;
  keys.reserve(visits.size());
  for (const Visit& visit : visits) {
    const Site& site = sites[visit.site];
    keys.push_back({axis == Axis::x ? site.x : site.y, visit.site, !carrier.is_line() && is_late(site)});
  }
  const bool falls = !carrier.is_line() || (axis == Axis::x ? u.x : u.y) < 0;
  const auto compare = [&](const Key& a, const Key& b) {
    if (a.late != b.late) return a.late ? 1 : -1;
    const double gap = a.position.value - b.position.value;
    const bool is_clear = std::abs(gap) > 2 * (a.position.error + b.position.error);
    const int sign = is_clear ? (gap > 0 ? 1 : -1) : kernel.compare(axis, sites[a.site], sites[b.site]);
    return falls != a.late ? -sign : sign;
  };
  const auto rank_if_in_order = [&] {
    visits[0] = {keys[0].site, 0};
    for (std::size_t i = 1; i < keys.size(); ++i) {
      const int order = compare(keys[i - 1], keys[i]);
      if (order > 0) return false;
      visits[i] = {keys[i].site, visits[i - 1].rank + (order != 0 ? 1 : 0)};
    }
    return true;
  };
  sort_by_estimates(keys, falls);
  if (rank_if_in_order()) return;
  // A merge sort asks fewer questions than a quicksort, and at a common point every one is an exact one.
  std::ranges::stable_sort(keys, [&](const Key& a, const Key& b) { return compare(a, b) < 0; });
  rank_if_in_order();
}

class GraphBuilder {
 public:
  GraphBuilder(const Layout& layout, const Sources& sources, const std::optional<Box>& horizon)
      : layout_(layout),
        kernel_(layout.kernel),
        sources_(sources),
        sites_(all_sites(horizon)),
        ranges_(kernel_.carriers.size(),
                [&](const auto& add) {
                  for (std::uint32_t i = 0; i < layout.ranges.size(); ++i) add(layout.ranges[i].carrier, i);
                }),
        visits_(kernel_.carriers.size(), [&](const auto& add) { list_visits(add); }),
        ranks_(layout.sites.size()),
        undrawn_(2 * sites_.size()),
        owners_before_(kernel_.carriers.size(), UINT32_MAX) {}

  ExactGraph build() && {
    parallel_for(kernel_.carriers.size(), 8, [&](std::size_t i) {
      sort_along(kernel_, sites_, CarrierId(i), visits_[CarrierId(i)]);
      cover(CarrierId(i));
    });
    UnionFind same(sites_.size());
    for (CarrierId id(0); id.index < kernel_.carriers.size(); ++id.index) {
      const Visit* last = nullptr;
      for (const Visit& visit : visits_[id]) {
        if (!is_real(visit.site)) continue;
        if (last != nullptr && last->rank == visit.rank) same.unite(last->site.index, visit.site.index);
        last = &visit;
      }
    }
    nodes_.resize(sites_.size());
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) nodes_[i] = SiteId(same.find(i));

    mark_path_ends();
    ExactGraph graph;
    graph.edges.items = parallel_buffer<ExactGraph::Edge>(
        kernel_.carriers.size(), 64, [&](std::size_t i, auto& out) { add_edges(CarrierId(i), out); });
    graph.sites = std::move(sites_);
    return graph;
  }

 private:
  /// The ends of ranges, then each circle's four extremes and a point of each line, then the crossings.
  Sites all_sites(const std::optional<Box>& horizon) const {
    auto parts = parallel_parts<Site>(layout_.pairs.size(), 512, [&](std::size_t k, std::vector<Site>& out) {
      const std::size_t before = out.size();
      kernel_.cross(layout_.pairs[k][0], layout_.pairs[k][1], out);
      if (out.size() != before + 1) return;
      if (!is_finite(out.back().point()) || (horizon && !horizon->contains(out.back().point()))) out.pop_back();
    });
    std::vector<Site> rational = layout_.sites.items;
    for (CarrierId id(0); id.index < kernel_.carriers.size(); ++id.index) {
      for (int turns = 0; turns < 4 && !kernel_.carriers[id].is_line(); ++turns)
        rational.push_back(kernel_.along(id, 0, turns));
    }
    for (const Range& range : layout_.ranges) {
      if (!range.from && !range.to) rational.push_back(kernel_.along(range.carrier, 0));
    }
    parts.insert(parts.begin(), std::move(rational));
    return {concatenated(std::move(parts))};
  }

  template <class Add>
  void list_visits(const Add& add) const {
    for (const Range& range : layout_.ranges) {
      if (range.from) add(range.carrier, {range.from});
      if (range.to && range.to != range.from) add(range.carrier, {range.to});
    }
    for (SiteId id(layout_.sites.size()); id.index < sites_.size(); ++id.index) {
      add(sites_[id].first, {id});
      if (sites_[id].second) add(sites_[id].second, {id});
    }
  }

  /// Finds the owner of each gap on a carrier, and which of its sites some range covers.
  void cover(CarrierId id) {
    const std::span<Visit> visits = visits_[id];
    const std::uint32_t points = visits.back().rank + 1;
    for (const Visit& visit : visits) {
      if (visit.site.index < ranks_.size()) ranks_[visit.site.index] = visit.rank;
    }
    const std::span<std::uint32_t> ranges = ranges_[id];
    const auto ink = [&](std::uint32_t i) {
      return layout_.ranges[i].source ? sources_.pieces()[layout_.ranges[i].source.index].ink : Ink::hidden;
    };
    std::sort(ranges.begin(), ranges.end(),
              [&](std::uint32_t a, std::uint32_t b) { return std::pair(ink(a), a) < std::pair(ink(b), b); });

    std::vector<std::uint32_t> owners(points, UINT32_MAX);  // of the gap after each point
    const bool is_line = kernel_.carriers[id].is_line();
    for (const std::uint32_t i : ranges) {
      const Range& range = layout_.ranges[i];
      if (!range.from) owners_before_[id.index] = i;
      const std::uint32_t first = range.from ? ranks_[range.from.index] : 0;
      std::uint32_t end = range.to ? ranks_[range.to.index] : points;
      if (!is_line && (end < first || range.from == range.to)) end += points;
      for (std::uint32_t gap = first; gap < end; ++gap) owners[gap < points ? gap : gap - points] = i;
    }
    if (!is_line) owners_before_[id.index] = owners.back();
    for (Visit& visit : visits) {
      visit.owner = owners[visit.rank];
      const std::uint32_t before = visit.rank > 0 ? owners[visit.rank - 1] : owners_before_[id.index];
      if (std::min(before, visit.owner) == UINT32_MAX)
        undrawn_[2 * visit.site.index + (sites_[visit.site].second == id ? 1 : 0)] = 1;
    }
  }

  /// Whether a site is on the drawn part of each of its carriers.
  bool is_real(SiteId id) const { return (undrawn_[2 * id.index] | undrawn_[2 * id.index + 1]) == 0; }

  void mark_path_ends() {
    ends_path_.resize(layout_.sites.size());
    for (const Range& range : layout_.ranges) {
      if (!range.source) continue;
      const Source& source = sources_.pieces()[range.source.index];
      const SiteId start = range.reversed ? range.to : range.from, end = range.reversed ? range.from : range.to;
      if (start && source.starts_open_path()) ends_path_[start.index] = true;
      if (end && source.ends_open_path()) ends_path_[end.index] = true;
    }
  }

  void add_edges(CarrierId id, std::vector<ExactGraph::Edge>& edges) {
    struct Stop {
      SiteId node;
      EndKind kind;
      std::uint32_t owner;
    };
    const bool is_line = kernel_.carriers[id].is_line();
    std::vector<Stop> stops;
    stops.reserve(visits_[id].size() + 2);
    if (is_line) stops.push_back({{}, EndKind::far, owners_before_[id.index]});
    for (const Visit& visit : visits_[id]) {
      if (!is_real(visit.site)) continue;
      const SiteId node = nodes_[visit.site.index];
      if (stops.empty() || stops.back().node != node) stops.push_back({node, EndKind::plain, visit.owner});
      if (visit.site.index < ends_path_.size() && ends_path_[visit.site.index]) stops.back().kind = EndKind::path_end;
    }
    if (stops.empty()) return;
    stops.push_back(is_line ? Stop{{}, EndKind::far, UINT32_MAX} : stops.front());
    for (std::size_t i = 0; i + 1 < stops.size(); ++i) {
      if (stops[i].owner == UINT32_MAX) continue;
      const Range& range = layout_.ranges[stops[i].owner];
      const Stop &from = stops[range.reversed ? i + 1 : i], &to = stops[range.reversed ? i : i + 1];
      edges.push_back({from.node, to.node, {id, !range.reversed}, range.source, from.kind, to.kind});
    }
  }

  const Layout& layout_;
  const Kernel& kernel_;
  const Sources& sources_;
  Sites sites_;
  Groups<CarrierId, std::uint32_t> ranges_;
  Groups<CarrierId, Visit> visits_;
  std::vector<std::uint32_t> ranks_;          // of the ranges' ends
  std::vector<std::uint8_t> undrawn_;         // by site, on its first and on its second carrier
  std::vector<std::uint32_t> owners_before_;  // by carrier: of the gap before its first point
  std::vector<bool> ends_path_;               // by end of a range
  std::vector<SiteId> nodes_;                 // by site
};

}  // namespace

ExactGraph build_graph(const Layout& layout, const Sources& sources, const std::optional<Box>& horizon) {
  return GraphBuilder(layout, sources, horizon).build();
}

}  // namespace planeflow::geometry::arrange
