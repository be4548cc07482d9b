#include "nodes/geometry/map/insert/patch.hpp"

#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/map/insert/neighborhood.hpp"
#include "nodes/geometry/map/insert/noding/node.hpp"

namespace planeflow::geometry::map {
namespace {

using Part = Neighborhood::Part;
using Trail = Neighborhood::Trail;

/// The polylines, followed by settled copies of these parts.
Polylines with_parts(Polylines polylines, const Subdivision& map, std::span<const Part> parts) {
  const auto end_marks = [](EndKind kind) {
    return Marks{.settled = true, .stop = true, .path_end = kind != EndKind::plain, .far = kind == EndKind::far};
  };
  std::size_t count = polylines.points.size();
  for (const Part& part : parts) count += part.track.last - part.track.first + 1;
  polylines.reserve(count);
  for (const auto& [edge, track] : parts) {
    const Sheet& sheet = map.shape(edge).sheet;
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
  std::vector<EdgeId> ids;      // in the map, of each edge of the patch
  std::vector<Trail> changed;   // new polylines, and where copies came out otherwise
  std::vector<EdgeId> removed;  // sorted
};

/// From the last point that two trails start with alike, to the first that they end with alike.
Trail changed_stretch(Trail now, Trail before) {
  const auto head = std::ranges::mismatch(now, before).in1;
  const auto tail =
      std::mismatch(now.rbegin(), std::make_reverse_iterator(head), before.rbegin(), before.rend()).first.base();
  if (head == now.end()) return {};
  return {head == now.begin() ? head : head - 1, tail == now.end() ? tail : tail + 1};
}

Difference compare(const Subdivision& map, std::span<const Part> parts, const Noded& patch) {
  const Buffer<Track>& tracks = patch.graph.tracks;
  std::vector<Keyed> by_point(tracks.size());
  for (std::uint32_t i = 0; i < tracks.size(); ++i) by_point[i] = {tracks[i].first, i};
  sort_by_key(by_point);

  Difference difference{.ids = std::vector<EdgeId>(tracks.size())};
  auto next = by_point.begin();
  for (const Polyline& polyline : patch.polylines.list) {
    while (next != by_point.end() && next->key < polyline.first) ++next;
    if (!polyline.edge) {
      difference.changed.push_back(patch.polylines.points_of(polyline));
      continue;
    }
    const Track& old = std::ranges::lower_bound(parts, polyline.edge, {}, &Part::edge)->track;
    if (next != by_point.end()) {
      // Settled points never move, so a copy with as many points as before has the same ones.
      const Track& track = tracks[next->item];
      if (track.first == polyline.first && track.last == polyline.last &&
          old.last - old.first == track.last - track.first && old.at_first == track.at_first &&
          old.at_last == track.at_last) {
        difference.ids[next->item] = polyline.edge;
        continue;
      }
    }
    difference.changed.push_back(
        changed_stretch(patch.polylines.points_of(polyline), map.shape(polyline.edge).sheet.points_of(old)));
    difference.removed.push_back(polyline.edge);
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
      const HalfEdgeId half = in_map(local), next = in_map(patch.graph.half_edges[local.index].next);
      // At the patch's rim it knows only some of a node's edges; but there nothing has changed.
      if (is_new(half)) {
        change.new_half_edges.push_back({next, {}});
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
  std::vector<Trail> drawn;
  drawn.reserve(polylines.list.size());
  for (const Polyline& polyline : polylines.list) drawn.push_back(polylines.points_of(polyline));
  around.add_near(around.add_near(drawn, reach.to_settled), reach.to_settled + touching);
  while (true) {
    const std::vector<Part> parts = around.parts();
    const Noded patch = node(with_parts(polylines, map, parts), reach);
    Difference difference = compare(map, parts, patch);
    const std::size_t before = around.size();
    around.add(difference.removed);  // some may have been on the rim
    around.add_near(difference.changed, touching);
    if (around.size() == before) return graft(map, patch, std::move(difference), sheet);
  }
}

}  // namespace planeflow::geometry::map
