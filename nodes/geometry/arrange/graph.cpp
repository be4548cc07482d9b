#include "nodes/geometry/arrange/graph.hpp"

#include "nodes/geometry/core/bucket_sort.hpp"
#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"
#include "nodes/geometry/core/union_find.hpp"

namespace planeflow::geometry::arrange {
namespace {

using map::EdgeId;
using map::EndKind;
using map::HalfEdgeId;
using map::Ink;
using map::Source;
using map::Sources;

constexpr std::uint32_t no_range = UINT32_MAX;

/// A site on a carrier.
struct Visit {
  SiteId site;
  std::uint32_t owner = no_range;  // the range that owns the gap after this point
  std::uint8_t slot = 0;           // of the way ahead, in the site's star; 0 on its first carrier
  bool is_new_point = true;        // not that of the visit before
  bool is_late = false;            // in the second half of a circle
  bool is_tangency : 1 = false;
  bool ends_path : 1 = false;
};

/// Sorts the visits of carriers, and keeps its buffers from one to the next.
class Sorter {
 public:
  Sorter(const Kernel& kernel, const Sites& sites) : kernel_(kernel), sites_(sites) {}

  void sort(CarrierId id, std::span<Visit> visits) {
    const Carrier& carrier = kernel_.carriers[id];
    for (const Visit& visit : visits) prefetch(sites_.items, visit.site.index);
    unsorted_.assign(visits.begin(), visits.end());
    positions_.resize(visits.size());
    if (carrier.is_line()) {
      place_on_line(carrier);
      const auto [low, high] = std::ranges::minmax(positions_, {}, &Estimate::value);
      sort_by_estimates(low.value, high.value);
    } else {
      place_on_circle(carrier);
      sort_by_estimates(-2 * carrier.radius, 6 * carrier.radius);
    }
    if (put_if_in_order(visits)) return;
    // A merge sort asks fewer questions than a quicksort, and at a common point every one is an exact one.
    std::ranges::stable_sort(order_, [&](Entry a, Entry b) { return compare(index_of(a), index_of(b)) < 0; });
    put_if_in_order(visits);
  }

 private:
  /// The leading bits of a position, above the index of its visit.
  using Entry = std::uint64_t;

  static std::size_t index_of(Entry entry) { return entry & UINT32_MAX; }

  /// By the coordinate in which it moves faster.
  void place_on_line(const Carrier& line) {
    const Point u = line.q - line.p;
    axis_ = std::abs(u.y) > std::abs(u.x) ? Axis::y : Axis::x;
    falls_ = (axis_ == Axis::x ? u.x : u.y) < 0;
    for (std::size_t i = 0; i < unsorted_.size(); ++i) {
      const Estimate position = sites_[unsorted_[i].site].coordinate(axis_);
      positions_[i] = falls_ ? -position : position;
    }
  }

  /// By half, then by x. As x all but stands still at the ends of a half, the estimates add the way gone in y: they
  /// run from -2 radii to 6.
  void place_on_circle(const Carrier circle) {
    axis_ = Axis::x;
    falls_ = true;
    const double radius = circle.radius;
    const double rounding = 16 * Estimate::rounding * (std::abs(circle.p.x) + std::abs(circle.p.y) + radius);
    for (std::size_t i = 0; i < unsorted_.size(); ++i) {
      const Site& site = sites_[unsorted_[i].site];
      const Point out = site.point - circle.p;
      // Threefold, as an error in x may put a point on the wrong side of the top.
      const double error = 3 * (site.x().error + site.y().error) + rounding;
      const bool late = std::abs(out.y) > error ? out.y < 0 : is_late(site, circle);
      const double half = static_cast<int>(late), x = (1 - 2 * half) * out.x;
      positions_[i] = {4 * radius * half - x - std::copysign(1.0, x) * (radius - std::abs(out.y)), error};
      unsorted_[i].is_late = late;
    }
  }

  [[gnu::noinline, gnu::cold]] bool is_late(const Site& site, const Carrier& circle) const {
    if (site.kind == Site::Kind::along && site.t < 1) return site.branch >= 2;
    const Site center = Kernel::typed(circle.p);
    const int above = kernel_.compare(Axis::y, site, center);
    return (above != 0 ? above : kernel_.compare(Axis::x, site, center)) < 0;
  }

  /// Right wherever the estimates tell, as they nearly always do. They lie between `low` and `high`, or near.
  void sort_by_estimates(double low, double high) {
    const double scale = 0x1p31 / (high - low);
    const bool is_spread = scale > 0 && scale < infinity;
    entries_.resize(positions_.size());
    order_.resize(positions_.size());
    for (std::size_t i = 0; i < positions_.size(); ++i) {
      const auto rise =
          static_cast<std::uint32_t>(is_spread ? scale * (std::clamp(positions_[i].value, low, high) - low) : 0);
      entries_[i] = Entry{rise} << 32 | i;
    }
    bucket_sort<Entry>(entries_, order_, std::identity(), std::less());
  }

  int compare(std::size_t a, std::size_t b) const {
    const double gap = positions_[a].value - positions_[b].value;
    if (std::abs(gap) > 2 * (positions_[a].error + positions_[b].error)) return gap > 0 ? 1 : -1;
    if (unsorted_[a].is_late != unsorted_[b].is_late) return unsorted_[a].is_late ? 1 : -1;
    const int sign = kernel_.compare(axis_, sites_[unsorted_[a].site], sites_[unsorted_[b].site]);
    return falls_ != unsorted_[a].is_late ? -sign : sign;
  }

  bool put_if_in_order(std::span<Visit> visits) const {
    for (std::size_t i = 0; i < visits.size(); ++i) {
      const int order = i > 0 ? compare(index_of(order_[i - 1]), index_of(order_[i])) : -1;
      if (order > 0) return false;
      visits[i] = unsorted_[index_of(order_[i])];
      visits[i].is_new_point = order != 0;
    }
    return true;
  }

  const Kernel& kernel_;
  const Sites& sites_;
  Axis axis_ = Axis::x;
  bool falls_ = false;  // whether that coordinate does, along the line or the first half of the circle
  std::vector<Visit> unsorted_;
  Buffer<Estimate> positions_;
  Buffer<Entry> entries_, order_;
};

class GraphBuilder {
 public:
  GraphBuilder(const Layout& layout, const Sources& sources, const std::optional<Box>& horizon)
      : layout_(layout),
        kernel_(layout.kernel),
        sources_(sources),
        graph_(with_sites(horizon)),
        ranges_(kernel_.carriers.size(),
                [&](const auto& add) {
                  for (std::uint32_t i = 0; i < layout.ranges.size(); ++i) add(layout.ranges[i].carrier, i);
                }),
        visits_(kernel_.carriers.size(), 1 + site_parts(),
                [&](std::size_t part, const auto& add) { part == 0 ? list_ends(add) : list_others(part - 1, add); }),
        routes_(kernel_.carriers.size()),
        ranks_(layout.sites.size()),
        undrawn_(2 * graph_.sites.size()) {}

  std::pair<ExactGraph, Spokes> build() && {
    const std::size_t carriers = kernel_.carriers.size();
    const std::size_t chunk = 1 + 1024 * carriers / graph_.sites.size();
    parallel_chunks(carriers, chunk, [&](std::size_t begin, std::size_t end) {
      Sorter sorter(kernel_, graph_.sites);
      std::vector<std::uint32_t> owners;
      for (CarrierId id(begin); id.index < end; ++id.index) {
        sorter.sort(id, visits_[id]);
        cover(id, owners);
      }
    });
    tie_knots(
        parallel_collect<Tie>(carriers, chunk, [&](std::size_t i, auto& ties) { find_stops(CarrierId(i), ties); }));

    std::uint32_t edges = 0;
    for (Route& route : routes_) route.first_edge = std::exchange(edges, edges + route.edge_count);
    graph_.edges.items.resize(edges);
    spokes_.stars.items.resize(graph_.sites.size());
    spokes_.at_knots =
        parallel_collect<Keyed>(carriers, chunk, [&](std::size_t i, auto& out) { add_edges(CarrierId(i), out); });
    sort_by_key(spokes_.at_knots);
    return {std::move(graph_), std::move(spokes_)};
  }

 private:
  /// What is known of one carrier.
  struct Route {
    std::uint32_t first_owner = no_range;  // of the gap before its first point
    std::uint32_t stop_count = 0, edge_count = 0, first_edge = 0;
  };
  /// Two sites of one knot, or one site twice.
  using Tie = std::array<SiteId, 2>;

  /// The ends of ranges, then each circle's four extremes and a point of each line, then the crossings.
  ExactGraph with_sites(const std::optional<Box>& horizon) const {
    auto parts = parallel_parts<Site>(kernel_.carriers.size(), 256, [&](std::size_t i, std::vector<Site>& out) {
      for (int turns = 0; turns < 4 && !kernel_.carriers[CarrierId(i)].is_line(); ++turns)
        out.push_back(kernel_.along(CarrierId(i), 0, turns));
    });
    parts.insert(parts.begin(), layout_.sites.items);
    for (const Range& range : layout_.ranges) {
      if (!range.from && !range.to) parts.back().push_back(kernel_.along(range.carrier, 0));
    }
    ExactGraph graph;
    for (const auto& part : parts) graph.rational_count += part.size();

    constexpr std::size_t chunk = 512;
    auto crossings = parallel_parts<Site>(layout_.pairs.size(), chunk, [&](std::size_t k, std::vector<Site>& out) {
      out.reserve(2 * chunk);
      const std::size_t before = out.size();
      kernel_.cross(layout_.pairs[k][0], layout_.pairs[k][1], out);
      if (out.size() != before + 1) return;
      if (!is_finite(out.back().point) || (horizon && !horizon->contains(out.back().point))) out.pop_back();
    });
    std::ranges::move(crossings, std::back_inserter(parts));
    graph.sites.items = concatenated(std::move(parts));
    return graph;
  }

  std::size_t site_parts() const { return std::min<std::size_t>(1 + graph_.sites.size() / 8192, 8); }

  template <class Add>
  void list_ends(const Add& add) const {
    for (const Range& range : layout_.ranges) {
      const Source* source = range.source ? &sources_.pieces()[range.source.index] : nullptr;
      const bool starts = source != nullptr && source->starts_open_path();
      const bool ends = source != nullptr && source->ends_open_path();
      const auto add_end = [&](SiteId site) {
        const SiteId start = range.reversed ? range.to : range.from, end = range.reversed ? range.from : range.to;
        add(range.carrier, {.site = site, .ends_path = (starts && site == start) || (ends && site == end)});
      };
      if (range.from) add_end(range.from);
      if (range.to && range.to != range.from) add_end(range.to);
    }
  }

  template <class Add>
  void list_others(std::size_t part, const Add& add) const {
    const auto start_of = [&](std::size_t k) {
      return SiteId(layout_.sites.size() + k * (graph_.sites.size() - layout_.sites.size()) / site_parts());
    };
    for (SiteId id = start_of(part), end = start_of(part + 1); id < end; ++id.index) {
      const Site& site = graph_.sites[id];
      add(site.first, {id});
      if (site.second)
        add(site.second,
            {.site = id, .slot = static_cast<std::uint8_t>(site.turn > 0 ? 1 : 3), .is_tangency = site.turn == 0});
    }
  }

  /// Finds the owner of each gap on a carrier, and which of its sites some range covers.
  void cover(CarrierId id, std::vector<std::uint32_t>& owners) {
    const std::span<Visit> visits = visits_[id];
    std::uint32_t points = 0;
    for (const Visit& visit : visits) {
      points += visit.is_new_point ? 1 : 0;
      if (visit.site.index < ranks_.size()) ranks_[visit.site.index] = points - 1;
    }
    const std::span<std::uint32_t> ranges = ranges_[id];
    const auto ink = [&](std::uint32_t i) {
      return layout_.ranges[i].source ? sources_.pieces()[layout_.ranges[i].source.index].ink : Ink::hidden;
    };
    std::sort(ranges.begin(), ranges.end(),
              [&](std::uint32_t a, std::uint32_t b) { return std::pair(ink(a), a) < std::pair(ink(b), b); });

    owners.assign(1 + points, no_range);  // of the gap before the first point, and of that after each
    const auto after = owners.begin() + 1;
    const bool is_line = kernel_.carriers[id].is_line();
    for (const std::uint32_t i : ranges) {
      const Range& range = layout_.ranges[i];
      const auto first = range.from ? after + ranks_[range.from.index] : owners.begin();
      const auto end = range.to ? after + ranks_[range.to.index] : owners.end();
      if (!is_line && (end < first || range.from == range.to)) {
        std::fill(first, owners.end(), i);
        std::fill(after, end, i);
      } else if (first < end) {
        std::fill(first, end, i);
      }
    }
    if (!is_line) owners.front() = owners.back();
    routes_[id.index].first_owner = owners.front();
    std::uint32_t gap = 0;
    for (Visit& visit : visits) {
      gap += visit.is_new_point ? 1 : 0;
      visit.owner = owners[gap];
      if (std::min(owners[gap - 1], visit.owner) == no_range) undrawn_[2 * visit.site.index + visit.slot % 2] = 1;
    }
  }

  /// Whether a site is on the drawn part of each of its carriers.
  bool is_real(SiteId id) const { return (undrawn_[2 * id.index] | undrawn_[2 * id.index + 1]) == 0; }

  /// Moves the stops of a carrier to the front of its visits: one real visit for each point that has any.
  void find_stops(CarrierId id, std::vector<Tie>& ties) {
    const std::span<Visit> visits = visits_[id];
    Route& route = routes_[id.index];
    std::uint32_t stops = 0, edges = 0;
    bool has_stop = false;
    for (const Visit& visit : visits) {
      has_stop = has_stop && !visit.is_new_point;
      if (!is_real(visit.site)) continue;
      if (visit.is_tangency) ties.push_back({visit.site, visit.site});
      if (std::exchange(has_stop, true)) {
        ties.push_back({visits[stops - 1].site, visit.site});
        if (visit.ends_path) visits[stops - 1].ends_path = true;
      } else {
        edges += visit.owner != no_range ? 1 : 0;
        visits[stops++] = visit;
      }
    }
    route.stop_count = stops;
    route.edge_count = edges + (kernel_.carriers[id].is_line() && route.first_owner != no_range ? 1 : 0);
  }

  void tie_knots(std::span<const Tie> ties) {
    UnionFind same(graph_.sites.size());
    for (const auto [a, b] : ties) same.unite(a.index, b.index);
    knots_.items.resize(graph_.sites.size());
    for (const Tie& tie : ties) {
      for (const SiteId site : tie) knots_[site] = SiteId(same.find(site.index));
    }
  }

  [[gnu::flatten]] void add_edges(CarrierId id, std::vector<Keyed>& at_knots) {
    // Enters a half-edge that leaves a stop, along the carrier or against it, and returns its node.
    const auto leave = [&](const Visit* stop, bool ahead, HalfEdgeId half) {
      if (stop == nullptr) return SiteId();
      if (const SiteId knot = knots_[stop->site]) {
        at_knots.push_back({knot.index, half.index});
        return knot;
      }
      spokes_.stars[stop->site][stop->slot ^ (ahead ? 0 : 2)] = half;
      return stop->site;
    };
    const auto kind_at = [](const Visit* stop) {
      return stop == nullptr ? EndKind::far : stop->ends_path ? EndKind::path_end : EndKind::plain;
    };
    const Route& route = routes_[id.index];
    const Carrier& carrier = kernel_.carriers[id];
    const bool is_line = carrier.is_line(),
               line_leads_right = std::pair(carrier.p.x, carrier.p.y) < std::pair(carrier.q.x, carrier.q.y);
    // As most often its sources run, so that an edge starts where the last one ends.
    const bool backwards = layout_.ranges[ranges_[id].back()].reversed;
    EdgeId next(route.first_edge + (backwards ? route.edge_count - 1 : 0));
    const auto add_edge = [&](const Visit* first, const Visit* second, std::uint32_t owner) {
      if (owner == no_range) return;
      const Range& range = layout_.ranges[owner];
      ExactGraph::Edge& edge = graph_.edges[next];
      edge.rightward = (is_line ? line_leads_right : first->is_late) != range.reversed;
      if (range.reversed) std::swap(first, second);
      edge.from = leave(first, !range.reversed, forward(next));
      edge.to = leave(second, range.reversed, twin(forward(next)));
      edge.carrier = id;
      edge.source = range.source;
      edge.at_from = kind_at(first);
      edge.at_to = kind_at(second);
      edge.forward = !range.reversed;
      next.index += backwards ? -1 : 1;
    };
    const std::span<const Visit> stops = visits_[id].first(route.stop_count);
    for (const Visit& stop : stops) prefetch(spokes_.stars.items, stop.site.index);
    if (is_line) add_edge(nullptr, stops.data(), route.first_owner);
    const Visit* after_last = is_line ? nullptr : stops.data();
    for (const Visit& stop : stops) add_edge(&stop, &stop != &stops.back() ? &stop + 1 : after_last, stop.owner);
  }

  const Layout& layout_;
  const Kernel& kernel_;
  const Sources& sources_;
  ExactGraph graph_;
  Spokes spokes_;
  Groups<CarrierId, std::uint32_t> ranges_;
  Groups<CarrierId, Visit> visits_;
  std::vector<Route> routes_;          // by carrier
  std::vector<std::uint32_t> ranks_;   // of the ranges' ends, among the distinct points of their carriers
  std::vector<std::uint8_t> undrawn_;  // by site, on its first and on its second carrier
  IdVector<SiteId, SiteId> knots_;     // the node of a site that is in one
};

}  // namespace

std::pair<ExactGraph, Spokes> build_graph(const Layout& layout, const Sources& sources,
                                          const std::optional<Box>& horizon) {
  return GraphBuilder(layout, sources, horizon).build();
}

}  // namespace planeflow::geometry::arrange
