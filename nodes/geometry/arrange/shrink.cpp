#include "nodes/geometry/arrange/shrink.hpp"

#include "nodes/geometry/arrange/budget.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/union_find.hpp"

namespace planeflow::geometry::arrange {
namespace {

using map::ContourId;
using map::EdgeId;
using map::EndKind;
using map::HalfEdgeId;
using map::Topology;

struct Candidate {
  EdgeId edge;
  bool forced;  // by a weld or a tangency, however wide the cluster gets
  const Tangency* tangency = nullptr;
};

std::vector<Candidate> find_candidates(const Layout& layout, const ExactGraph& graph, double tolerance) {
  const auto& carriers = layout.kernel.carriers;
  std::vector<Box> weld_boxes;
  weld_boxes.reserve(layout.welds.size());
  for (const CarrierId weld : layout.welds)
    weld_boxes.push_back(Box{carriers[weld].p, carriers[weld].p}.grown(1.25 * carriers[weld].radius));
  const BoxTree welds(weld_boxes);
  const auto reach_of = [&](const Tangency& tangency) {
    return std::max(tangency.reach, budget::least_tangency * tolerance);
  };
  std::vector<Box> tangency_boxes;
  tangency_boxes.reserve(layout.tangencies.size());
  for (const Tangency& tangency : layout.tangencies)
    tangency_boxes.push_back(Box{tangency.point, tangency.point}.grown(reach_of(tangency)));
  const BoxTree tangencies(tangency_boxes);

  return parallel_collect<Candidate>(graph.edges.size(), 4096, [&](std::size_t i, std::vector<Candidate>& out) {
    const ExactGraph::Edge& edge = graph.edges[EdgeId(i)];
    if (!edge.from || !edge.to) return;
    const Point a = graph.sites[edge.from].point, b = graph.sites[edge.to].point;
    Candidate candidate{EdgeId(i), !edge.source};
    welds.search({a, a}, [&](std::uint32_t weld) { candidate.forced |= weld_boxes[weld].contains(Box::around(a, b)); });
    tangencies.search({a, a}, [&](std::uint32_t k) {
      const Tangency& tangency = layout.tangencies[k];
      const bool is_on = tangency.carriers[0] == edge.carrier || tangency.carriers[1] == edge.carrier;
      if (is_on && std::max(distance(a, tangency.point), distance(b, tangency.point)) <= reach_of(tangency))
        candidate = {EdgeId(i), true, &tangency};
    });
    if (candidate.forced || distance(a, b) < tolerance) out.push_back(candidate);
  });
}

/// Marks as gone the loops that enclose nothing, from the innermost out. Removing one with something on both sides
/// would join two real faces.
void peel(const Topology& topology, std::span<const EdgeId> loops, std::vector<bool>& gone) {
  // For each contour, how many half-edges are left of it; and their ids xored, which names the last one.
  std::vector<std::uint32_t> sizes(topology.contours.size()), members(topology.contours.size());
  for (HalfEdgeId half(0); half.index < topology.half_edges.size(); ++half.index) {
    if (gone[edge_of(half).index]) continue;
    ++sizes[topology.contour(half).index];
    members[topology.contour(half).index] ^= half.index;
  }
  std::vector<ContourId> pending;
  for (const EdgeId loop : loops)
    pending.insert(pending.end(), {topology.contour(forward(loop)), topology.contour(twin(forward(loop)))});
  while (!pending.empty()) {
    const ContourId inside = pending.back();
    pending.pop_back();
    if (sizes[inside.index] != 1 || topology.contours[inside].after != inside) continue;  // a hole, or it has some
    const HalfEdgeId half(members[inside.index]);
    if (!std::binary_search(loops.begin(), loops.end(), edge_of(half))) continue;
    gone[edge_of(half).index] = true;
    sizes[inside.index] = 0;
    const ContourId outside = pending.emplace_back(topology.contour(twin(half)));
    --sizes[outside.index];
    members[outside.index] ^= twin(half).index;
  }
}

/// A path that ended on an edge that has shrunk now ends on the next edges of its carrier.
void keep_path_ends(ExactGraph& graph, std::span<const Candidate> shrunk, UnionFind& clusters) {
  std::vector<std::pair<std::uint32_t, CarrierId>> ends;
  for (const Candidate& candidate : shrunk) {
    const ExactGraph::Edge& edge = graph.edges[candidate.edge];
    if (edge.at_from == EndKind::path_end) ends.emplace_back(clusters.find(edge.from.index), edge.carrier);
    if (edge.at_to == EndKind::path_end) ends.emplace_back(clusters.find(edge.to.index), edge.carrier);
  }
  std::sort(ends.begin(), ends.end());
  for (ExactGraph::Edge& edge : graph.edges.items) {
    const auto has_end = [&](SiteId node) {
      return node && std::binary_search(ends.begin(), ends.end(), std::pair(clusters.find(node.index), edge.carrier));
    };
    if (has_end(edge.from)) edge.at_from = EndKind::path_end;
    if (has_end(edge.to)) edge.at_to = EndKind::path_end;
  }
}

}  // namespace

void shrink(const Layout& layout, ExactGraph& graph, Topology& topology, double tolerance) {
  if (tolerance == 0 && layout.welds.empty()) return;
  const std::vector<Candidate> candidates = find_candidates(layout, graph, tolerance);
  if (candidates.empty()) return;
  const auto place = [&](std::uint32_t site) -> Point& { return graph.sites.items[site].point; };
  UnionFind clusters(graph.sites.size());
  std::vector<double> widths(graph.sites.size());  // by cluster: how far it reaches from its first site
  std::vector<EdgeId> loops;
  std::vector<bool> gone(graph.edges.size());
  for (const Candidate& candidate : candidates) {
    const ExactGraph::Edge& edge = graph.edges[candidate.edge];
    const auto [kept, merged] = std::minmax({clusters.find(edge.from.index), clusters.find(edge.to.index)});
    if (kept == merged) {
      loops.push_back(candidate.edge);
      continue;
    }
    const double width = std::max(widths[kept], widths[merged] + distance(place(kept), place(merged)));
    if (!candidate.forced && width > std::max(budget::widest_cluster * tolerance, widths[kept])) continue;
    gone[candidate.edge.index] = true;
    clusters.unite(kept, merged);
    widths[kept] = width;
  }
  peel(topology, loops, gone);
  topology.skip(gone);
  keep_path_ends(graph, candidates, clusters);

  // A cluster lies at its tangency if it has one, else at its first site: the end of a piece, if any is in it.
  for (std::size_t k = candidates.size(); k-- > 0;) {
    const ExactGraph::Edge& edge = graph.edges[candidates[k].edge];
    if (!edge.source && topology.alive(candidates[k].edge))
      topology.remove(candidates[k].edge, [](HalfEdgeId) { return 0.0; });
    if (candidates[k].tangency != nullptr) place(clusters.find(edge.from.index)) = candidates[k].tangency->point;
  }
  for (std::uint32_t i = 0; i < graph.sites.size(); ++i) place(i) = place(clusters.find(i));
}

}  // namespace planeflow::geometry::arrange
