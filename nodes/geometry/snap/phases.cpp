#include "nodes/geometry/snap/phases.hpp"

#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/snap/conflicts.hpp"
#include "nodes/geometry/snap/paper_merging.hpp"
#include "nodes/geometry/snap/verified_merging.hpp"

namespace planeflow::geometry::snap {

std::vector<Edge> round_urcurves(std::span<const Urcurve> urcurves, Merging merging) {
  if (merging == Merging::verified) return round_between(urcurves, hot_pixels(urcurves));
  FatGraph graph = build_fat_graph(urcurves);
  remove_conflicts(graph.fragments);
  if (merging == Merging::paper) graph.fragments = merge_admissible_chains(graph);
  std::vector<Edge> edges;
  for (const Fragment& fragment : graph.fragments) append_rounded(fragment, edges);
  return edges;
}

void drop_repeats(std::vector<Edge>& edges) {
  std::vector<Keyed> by_ends(edges.size());
  for (std::uint32_t i = 0; i < edges.size(); ++i) {
    by_ends[i] = {std::min(edges[i].points.front(), edges[i].points.back()).key(), i};
  }
  sort_by_key(by_ends);
  // Few distinct traces end in one pixel, so each edge is compared with the later ones that were kept there.
  std::vector<ControlPoints<Pixel>> kept;
  for (std::size_t i = by_ends.size(); i-- > 0;) {
    if (i + 1 < by_ends.size() && by_ends[i + 1].key != by_ends[i].key) kept.clear();
    ControlPoints<Pixel>& points = edges[by_ends[i].item].points;
    ControlPoints<Pixel> trace = undirected(points);
    if (std::find(kept.begin(), kept.end(), trace) == kept.end()) {
      kept.push_back(std::move(trace));
    } else {
      points = {};
    }
  }
  std::erase_if(edges, [](const Edge& edge) { return edge.points.empty(); });
}

}  // namespace planeflow::geometry::snap
