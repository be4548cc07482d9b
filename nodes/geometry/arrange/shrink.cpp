#include "nodes/geometry/arrange/shrink.hpp"

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/union_find.hpp"

namespace planeflow::geometry {
namespace {

/// In tolerances. Short edges shrink only while their cluster stays this small, or a fine polyline would vanish.
constexpr double widest_cluster = 4;

struct Candidate {
  EdgeId edge;
  bool forced;  // by a weld or a tangency, however wide the cluster gets
  const Tangency* tangency = nullptr;
};

std::vector<Candidate> find_candidates(const Layout& layout, const ExactGraph& graph, double tolerance) {
  const auto& carriers = layout.kernel.carriers;
  std::vector<Box> weld_boxes;
  for (const CarrierId weld : layout.welds) weld_boxes.push_back(Box{carriers[weld].p, carriers[weld].p}.grown(1.25 * carriers[weld].radius));
  const BoxTree welds(weld_boxes);
  const Groups<CarrierId, const Tangency*> tangencies(carriers.size(), [&](const auto& add) {
    for (const Tangency& tangency : layout.tangencies) {
      for (const CarrierId carrier : tangency.carriers) add(carrier, &tangency);
    }
  });

  return parallel_collect<Candidate>(graph.edges.size(), 4096, [&](std::size_t i, std::vector<Candidate>& out) {
    const ExactGraph::Edge& edge = graph.edges[EdgeId(i)];
    if (!edge.from || !edge.to) return;
    const Point a = graph.sites[edge.from].point(), b = graph.sites[edge.to].point();
    Candidate candidate{EdgeId(i), !edge.source};
    welds.search({a, a}, [&](std::uint32_t weld) { candidate.forced |= weld_boxes[weld].contains(Box::around(a, b)); });
    for (const Tangency* tangency : tangencies[edge.heading.carrier]) {
      const double reach = std::max(tangency->reach, 3 * tolerance);
      if (distance(a, tangency->point) <= reach && distance(b, tangency->point) <= reach) candidate = {EdgeId(i), true, tangency};
    }
    if (candidate.forced || distance(a, b) < tolerance) out.push_back(candidate);
  });
}

/// Removes the loops that enclose nothing, from the innermost out. Removing one with something on both sides would
/// join two real faces.
void peel(Topology& topology, std::vector<EdgeId> loops) {
  std::sort(loops.begin(), loops.end());
  std::vector<EdgeId> pending = loops;
  while (!pending.empty()) {
    const EdgeId edge = pending.back();
    pending.pop_back();
    if (!topology.alive(edge) || !std::binary_search(loops.begin(), loops.end(), edge)) continue;
    for (const HalfEdgeId half : {forward(edge), twin(forward(edge))}) {
      if (topology.next(half) != half) continue;
      pending.push_back(edge_of(topology.next(twin(half))));
      topology.remove(edge, {});  // a loop has two faces, so no area is asked for
      break;
    }
  }
}

}  // namespace

IdVector<SiteId, Point> shrink(const Layout& layout, ExactGraph& graph, Topology& topology, double tolerance) {
  IdVector<SiteId, Point> places;
  places.items.reserve(graph.sites.size());
  for (const Site& site : graph.sites.items) places.add(site.point());
  if (tolerance == 0 && layout.welds.empty()) return places;

  const std::vector<Candidate> candidates = find_candidates(layout, graph, tolerance);
  UnionFind clusters(graph.sites.size());
  std::vector<double> widths(graph.sites.size());  // by cluster: how far it reaches from its first site
  std::vector<EdgeId> loops;
  for (const Candidate& candidate : candidates) {
    const ExactGraph::Edge& edge = graph.edges[candidate.edge];
    const auto [kept, merged] = std::minmax({clusters.find(edge.from.index), clusters.find(edge.to.index)});
    if (kept == merged) {
      loops.push_back(candidate.edge);
      continue;
    }
    const double width = std::max(widths[kept], widths[merged] + distance(places.items[kept], places.items[merged]));
    if (!candidate.forced && width > std::max(widest_cluster * tolerance, widths[kept])) continue;
    topology.contract(candidate.edge);
    clusters.unite(kept, merged);
    widths[kept] = width;
    graph.kinds.items[kept] = std::max(graph.kinds.items[kept], graph.kinds.items[merged]);
  }
  peel(topology, loops);

  // A cluster lies at its tangency if it has one, else at its first site: the end of a piece, if any is in it.
  for (std::size_t k = candidates.size(); k-- > 0;) {
    const ExactGraph::Edge& edge = graph.edges[candidates[k].edge];
    if (!edge.source && topology.alive(candidates[k].edge)) topology.remove(candidates[k].edge, [](HalfEdgeId) { return 0.0; });
    if (candidates[k].tangency != nullptr) places.items[clusters.find(edge.from.index)] = candidates[k].tangency->point;
  }
  for (std::uint32_t i = 0; i < places.size(); ++i) {
    places.items[i] = places.items[clusters.find(i)];
    graph.kinds.items[i] = graph.kinds.items[clusters.find(i)];
  }
  return places;
}

}  // namespace planeflow::geometry
