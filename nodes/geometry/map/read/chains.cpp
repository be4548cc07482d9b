#include "nodes/geometry/map/read/chains.hpp"

#include "nodes/geometry/map/census.hpp"

namespace planeflow::geometry::map {

Chains::Chains(const Subdivision& map) : positions_(map.topology.edge_slots(), unseen) {
  std::vector<EdgeId> edges = map.topology.edges_where([](EdgeId) { return true; });
  const auto place = [&](EdgeId edge) {
    return std::pair(map.shape(edge).track.source, map.origin_parameter(forward(edge)));
  };
  if (!std::ranges::is_sorted(edges, {}, place)) std::ranges::stable_sort(edges, {}, place);
  for (const EdgeId edge : edges) {
    if (positions_[edge.index] != unseen) continue;
    const std::vector<HalfEdgeId> chain = chain_through(map, forward(edge));
    const bool is_bounded =
        map.origin_kind(chain.front()) != EndKind::far && map.origin_kind(twin(chain.back())) != EndKind::far;
    for (const HalfEdgeId half : chain)
      positions_[edge_of(half).index] = is_bounded ? static_cast<std::uint32_t>(size()) : unbounded;
    if (!is_bounded) continue;
    halves_.insert(halves_.end(), chain.begin(), chain.end());
    starts_.push_back(static_cast<std::uint32_t>(halves_.size()));
  }
}

}  // namespace planeflow::geometry::map
