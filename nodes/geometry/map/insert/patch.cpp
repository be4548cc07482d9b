#include "nodes/geometry/map/insert/patch.hpp"

#include <atomic>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/map/insert/noding/node.hpp"

namespace planeflow::geometry::map {
namespace {

/// A growing set of a map's edges.
class Neighborhood {
 public:
  explicit Neighborhood(const Subdivision& map) : map_(map), has_(map.topology.edge_slots()) { map.prepare_searches(); }

  /// Sorted.
  std::span<const EdgeId> edges() const { return edges_; }

  /// Adds the edges within `reach` units of the chosen polylines. Returns whether any was new.
  bool add_near(const Polylines& polylines, std::span<const Polyline> chosen, std::int32_t reach) {
    const auto found = parallel_collect<EdgeId>(chosen.size(), 16, [&](std::size_t k, std::vector<EdgeId>& out) {
      constexpr std::uint32_t batch = 16;  // chords to a search
      for (std::uint32_t first = chosen[k].first; first < chosen[k].last; first += batch) {
        collect(polylines, first, std::min(first + batch, chosen[k].last), reach, out);
      }
    });
    edges_.insert(edges_.end(), found.begin(), found.end());
    std::sort(edges_.begin(), edges_.end());
    return !found.empty();
  }

 private:
  void collect(const Polylines& polylines, std::uint32_t first, std::uint32_t last, std::int32_t reach,
               std::vector<EdgeId>& out) {
    Box box;
    for (std::uint32_t i = first; i <= last; ++i) box.add(map_.grid().point(polylines.points[i]));
    const Chord diagonal{map_.grid().round(box.min), map_.grid().round(box.max)};
    Capsule capsule =
        Capsule::around(first, last, [&](std::size_t i) { return map_.grid().point(polylines.points[i]); });
    capsule.radius += (reach + 1) * map_.grid().unit;
    // Most edges that pass by stay to one side of a band along these chords.
    const Chord axis{polylines.points[first], polylines.points[last]};
    const Extremes band = sides_of(axis, {&polylines.points[first], last - first});
    const auto may_meet = [&, margin = reach * taxicab(axis.vector())](std::span<const GridPoint> points) {
      const auto [under, over] = beyond(axis, {band.low - margin, band.high + margin}, points);
      return std::max(under, over) != (std::uint64_t{1} << points.size()) - 1;
    };
    for (const auto& sheet : map_.sheets) {
      sheet->search_edges(box.grown(reach * map_.grid().unit), capsule, [&](EdgeId edge) {
        const Track& track = sheet->tracks[edge.index - sheet->first_edge];
        std::atomic<bool>& known = has_[edge.index];
        if (known.load(std::memory_order_relaxed) || !map_.topology.alive(edge)) return;
        if (!may_meet(sheet->points_of(track))) return;
        for (std::uint32_t chord = track.first; chord < track.last; ++chord) {
          if (box_gap(sheet->chord(chord), diagonal) > reach) continue;
          for (std::uint32_t i = first; i < last; ++i) {
            if (!within(sheet->chord(chord), polylines.chord(i), reach)) continue;
            if (!known.exchange(true)) out.push_back(edge);
            return;
          }
        }
      });
    }
  }

  const Subdivision& map_;
  std::vector<std::atomic<bool>> has_;
  std::vector<EdgeId> edges_;
};

/// The polylines, followed by settled copies of these edges.
Polylines with_edges(Polylines polylines, const Subdivision& map, std::span<const EdgeId> edges) {
  const auto end_marks = [](EndKind kind) {
    return Marks{.settled = true, .stop = true, .path_end = kind != EndKind::plain, .far = kind == EndKind::far};
  };
  std::size_t count = polylines.points.size();
  for (const EdgeId edge : edges) count += map.shape(edge).track.last - map.shape(edge).track.first + 1;
  polylines.reserve(count);
  for (const EdgeId edge : edges) {
    const auto [sheet, track] = map.shape(edge);
    const auto first = static_cast<std::uint32_t>(polylines.points.size()), last = first + track.last - track.first;
    polylines.list.push_back({first, last, track.source, edge, map.source(edge).ink});
    polylines.points.insert(polylines.points.end(), &sheet.grid_points[track.first],
                            &sheet.grid_points[track.last] + 1);
    polylines.parameters.insert(polylines.parameters.end(), &sheet.parameters[track.first],
                                &sheet.parameters[track.last] + 1);
    polylines.marks.resize(last + 1, {.settled = true});
    polylines.marks[first] = end_marks(track.at_first);
    polylines.marks[last] = end_marks(track.at_last);
  }
  return polylines;
}

/// How a noded patch differs from the map.
struct Difference {
  std::vector<EdgeId> ids;        // in the map, of each edge of the patch
  std::vector<Polyline> changed;  // new polylines, and copies that came out otherwise
  std::vector<EdgeId> removed;    // sorted
};

Difference compare(const Subdivision& map, const Noded& patch) {
  const Buffer<Track>& tracks = patch.graph.tracks;
  std::vector<Keyed> by_point(tracks.size());
  for (std::uint32_t i = 0; i < tracks.size(); ++i) by_point[i] = {tracks[i].first, i};
  sort_by_key(by_point);

  Difference difference{.ids = std::vector<EdgeId>(tracks.size())};
  auto next = by_point.begin();
  for (const Polyline& polyline : patch.polylines.list) {
    while (next != by_point.end() && next->key < polyline.first) ++next;
    if (polyline.edge && next != by_point.end()) {
      // Settled points never move, so a copy with as many points as before has the same ones.
      const Track &track = tracks[next->item], &old = map.shape(polyline.edge).track;
      if (track.first == polyline.first && track.last == polyline.last &&
          old.last - old.first == track.last - track.first && old.at_first == track.at_first &&
          old.at_last == track.at_last) {
        difference.ids[next->item] = polyline.edge;
        continue;
      }
    }
    difference.changed.push_back(polyline);
    if (polyline.edge) difference.removed.push_back(polyline.edge);
  }
  std::size_t slots = map.topology.edge_slots();
  for (EdgeId& id : difference.ids) {
    if (!id) id = EdgeId(slots++);
  }
  return difference;
}

/// Copies the patch's new edges to the sheet, and says how the map's links change.
Rewiring graft(const Subdivision& map, const Noded& patch, Difference difference, const std::shared_ptr<Sheet>& sheet) {
  Rewiring change{.sheet = sheet, .removed = std::move(difference.removed)};
  const auto in_map = [&](HalfEdgeId half) {
    return HalfEdgeId(forward(difference.ids[half.index / 2]).index + half.index % 2);
  };
  const auto is_new = [&](HalfEdgeId half) { return edge_of(half).index >= sheet->first_edge; };
  for (EdgeId edge(0); edge.index < patch.graph.tracks.size(); ++edge.index) {
    for (const HalfEdgeId local : {forward(edge), twin(forward(edge))}) {
      const HalfEdgeId half = in_map(local), next = in_map(patch.graph.next[local.index]);
      // At the patch's rim it knows only some of a node's edges; but there nothing has changed.
      if (is_new(half)) {
        change.new_next.push_back(next);
      } else if (is_new(next) ||
                 std::binary_search(change.removed.begin(), change.removed.end(), edge_of(map.topology.next(half)))) {
        change.relinked.emplace_back(half, next);
      }
    }
    if (!is_new(in_map(forward(edge)))) continue;
    Track track = patch.graph.tracks[edge.index];
    const auto first = static_cast<std::uint32_t>(sheet->grid_points.size());
    for (std::uint32_t i = track.first; i <= track.last; ++i) {
      sheet->grid_points.push_back(patch.polylines.points[i]);
      sheet->parameters.push_back(patch.polylines.parameters[i]);
    }
    track.last = first + track.last - track.first;
    track.first = first;
    sheet->tracks.push_back(track);
  }
  sheet->summarize();
  return change;
}

}  // namespace

Rewiring node_into(const Subdivision& map, const Polylines& polylines, Reach reach,
                   const std::shared_ptr<Sheet>& sheet) {
  constexpr std::int32_t touching = 2 * pixel_reach;
  Neighborhood around(map);
  around.add_near(polylines, polylines.list, reach.to_settled);
  const Polylines crossed = with_edges({}, map, around.edges());
  around.add_near(crossed, crossed.list, reach.to_settled + touching);
  while (true) {
    const Noded patch = node(with_edges(polylines, map, around.edges()), reach);
    Difference difference = compare(map, patch);
    if (!around.add_near(patch.polylines, difference.changed, touching)) {
      return graft(map, patch, std::move(difference), sheet);
    }
  }
}

}  // namespace planeflow::geometry::map
