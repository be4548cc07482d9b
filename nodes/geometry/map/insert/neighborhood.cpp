#include "nodes/geometry/map/insert/neighborhood.hpp"

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::map {

Neighborhood::Neighborhood(const Subdivision& map) : map_(map), near_(map.topology.edge_slots()) {
  map.prepare_searches();
}

std::vector<Neighborhood::Trail> Neighborhood::add_near(std::span<const Trail> trails, std::int32_t reach) {
  if (has_all_) return {};
  constexpr std::size_t batch = 16;           // chords to a search
  constexpr std::size_t looks_per_edge = 32;  // that cost as much as noding it
  const std::size_t budget = looks_per_edge * near_.size();
  std::atomic<std::size_t> looks = 0;
  auto found = parallel_collect<EdgeId>(trails.size(), 16, [&](std::size_t k, std::vector<EdgeId>& out) {
    for (std::size_t first = 0; first + 1 < trails[k].size() && looks <= budget; first += batch) {
      const std::size_t own =
          search(trails[k].subspan(first, std::min(batch + 1, trails[k].size() - first)), reach, out);
      if (own > looks_per_edge) looks += own;
    }
  });
  has_all_ = looks > budget;
  if (has_all_) {
    for (const EdgeId edge : found) near_[edge.index] = 0;
    add(map_.topology.edges_where([](EdgeId) { return true; }));
    return {};
  }
  std::ranges::sort(found);
  std::vector<Trail> stretches;
  stretches.reserve(found.size());
  for (const EdgeId edge : found) {
    const auto [sheet, track] = map_.shape(edge);
    const Chords chords = near_[edge.index].exchange(all_chords, std::memory_order_relaxed);
    stretches.push_back(sheet.points_of(track).first(std::bit_width(chords) + 1).subspan(std::countr_zero(chords)));
    edges_.push_back(edge);
  }
  return stretches;
}

void Neighborhood::add(std::span<const EdgeId> edges) {
  for (const EdgeId edge : edges) {
    if (near_[edge.index].exchange(all_chords, std::memory_order_relaxed) == 0) edges_.push_back(edge);
  }
}

std::vector<Neighborhood::Part> Neighborhood::parts() const {
  const Topology& topology = map_.topology;
  auto halves = parallel_collect<HalfEdgeId>(edges_.size(), 1024, [&](std::size_t k, std::vector<HalfEdgeId>& out) {
    for (const HalfEdgeId own : {forward(edges_[k]), twin(forward(edges_[k]))}) {
      out.push_back(own);
      for (HalfEdgeId half = topology.around(own); !has(edge_of(half)); half = topology.around(half))
        out.push_back(half);
    }
  });
  std::ranges::sort(halves);
  std::vector<Part> parts;
  for (std::size_t i = 0; i < halves.size(); ++i) {
    Track track = map_.shape(edge_of(halves[i])).track;
    if (i + 1 < halves.size() && halves[i + 1] == twin(halves[i])) {
      ++i;
    } else if (is_forward(halves[i])) {
      track = {track.first, track.first + 1, track.source, track.at_first, EndKind::plain};
    } else {
      track = {track.last - 1, track.last, track.source, EndKind::plain, track.at_last};
    }
    parts.push_back({edge_of(halves[i]), track});
  }
  return parts;
}

std::size_t Neighborhood::search(Trail trail, std::int32_t reach, std::vector<EdgeId>& found) {
  const Grid& grid = map_.grid();
  const GridBox box = GridBox::around(trail);
  Capsule capsule = Capsule::around(0, trail.size() - 1, [&](std::size_t i) { return grid.point(trail[i]); });
  capsule.radius += (reach + 1) * grid.unit;
  // Most edges that pass by stay to one side of a band along the trail.
  const Chord axis{trail.front(), trail.back()};
  const Extremes band = sides_of(axis, trail);
  const std::int64_t margin = reach * taxicab(axis.vector());
  const auto is_near = [&](const Chord& chord) {
    if (box_gap(chord, {box.low, box.high}) > reach) return false;
    for (std::size_t i = 1; i < trail.size(); ++i) {
      if (within(chord, {trail[i - 1], trail[i]}, reach)) return true;
    }
    return false;
  };
  std::size_t looks = 0;
  for (const auto& sheet : map_.sheets) {
    sheet->search_edges(box.on(grid).grown(reach * grid.unit), capsule, [&](EdgeId edge) {
      ++looks;
      const Track& track = sheet->tracks[edge.index - sheet->first_edge];
      std::atomic<Chords>& known = near_[edge.index];
      Chords open = (all_chords >> (32 - (track.last - track.first))) & ~known.load(std::memory_order_relaxed);
      if (open == 0 || !map_.topology.alive(edge)) return;
      const auto [under, over] = beyond(axis, {band.low - margin, band.high + margin}, sheet->points_of(track));
      open &= static_cast<Chords>(~(under & under >> 1) & ~(over & over >> 1));
      Chords near = 0;
      for (; open != 0; open &= open - 1) {
        if (is_near(sheet->chord(track.first + std::countr_zero(open)))) near |= open & ~(open - 1);
      }
      if (near != 0 && known.fetch_or(near, std::memory_order_relaxed) == 0) found.push_back(edge);
    });
  }
  return looks;
}

}  // namespace planeflow::geometry::map
