#include "nodes/geometry/map/insert/insert.hpp"

#include <atomic>
#include <utility>

#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/insert/noding/attract.hpp"
#include "nodes/geometry/map/insert/noding/border.hpp"
#include "nodes/geometry/map/insert/noding/flatten.hpp"
#include "nodes/geometry/map/insert/noding/hot_pixels.hpp"
#include "nodes/geometry/map/insert/noding/links.hpp"
#include "nodes/geometry/map/insert/rewire.hpp"
#include "nodes/geometry/map/insert/winding.hpp"
#include "nodes/geometry/map/read/inside.hpp"
#include "nodes/geometry/map/slivers.hpp"
#include "nodes/geometry/map/validate.hpp"

namespace planeflow::geometry::map {
namespace {

Reach reach_on(const Grid& grid, double tolerance) {
  const double units = tolerance / grid.unit;
  const double rounding = 3;  // of two curves' control points and corners
  return {static_cast<std::int32_t>(budget::reach * units + rounding),
          static_cast<std::int32_t>(budget::drift * units)};
}

/// Polylines that form a planar graph, and that graph.
struct Noded {
  Polylines polylines;
  Linked graph;
};

bool links_meet(const Polylines& polylines, const Linked& graph) {
  const auto origin = [&](HalfEdgeId half) {
    const Track& track = graph.tracks[edge_of(half).index];
    return polylines.points[is_forward(half) ? track.first : track.last];
  };
  for (HalfEdgeId half(0); half.index < graph.next.size(); ++half.index) {
    if (origin(graph.next[half.index]) != origin(twin(half))) return false;
  }
  return true;
}

/// Makes what nearly touches touch, and gives the polylines a stop wherever they meet.
void route(Polylines& polylines, Reach reach) {
  Contacts contacts(polylines, find_pairs(polylines, reach, false));
  std::vector<Twin> twins;
  if (const auto names = attract(polylines, contacts, reach)) {
    twins = find_twins(polylines);
    const Contacts fresh(polylines, find_pairs(polylines, {}, true));
    contacts = Contacts(polylines, std::move(contacts), *names, fresh);
  }
  route_through_hot_pixels(polylines, contacts, twins);
}

Noded node(Polylines polylines, Reach reach) {
  route(polylines, reach);
  Linked graph = link_polylines(polylines);
  invariant("each half-edge ends where the next one starts", [&] { return links_meet(polylines, graph); });
  return {std::move(polylines), std::move(graph)};
}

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
      sheet->search_edges(box.grown(reach * map_.grid().unit), capsule, [&](EdgeId edge, const Track& track) {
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

/// Nodes the polylines with the edges around them. Bending an edge may bring it to others, so the patch grows until it
/// holds all that any changed polyline comes near.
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

std::vector<int> weights_of(const Noded& noded) {
  std::vector<int> weights(noded.graph.tracks.size());
  parallel_for(weights.size(), 4096,
               [&](std::size_t i) { weights[i] = noded.polylines.holding(noded.graph.tracks[i].first).weight; });
  for (const auto [along, source, weight] : noded.graph.passengers)
    weights[edge_of(along).index] += is_forward(along) ? weight : -weight;
  return weights;
}

Rewiring node_alone(Polylines polylines, Reach reach, const std::shared_ptr<Sheet>& sheet, Sharing& sharing) {
  Noded noded = node(std::move(polylines), {reach.usual, reach.usual});
  if (sharing.weights) sharing.weights = weights_of(noded);
  noded.polylines.clear_unused();
  sheet->tracks = std::move(noded.graph.tracks);
  sheet->grid_points = std::move(noded.polylines.points);
  sheet->parameters = std::move(noded.polylines.parameters);
  sheet->summarize();
  sharing.passengers = std::move(noded.graph.passengers);
  return {.sheet = sheet, .new_next = std::move(noded.graph.next)};
}

/// One batch of sources on its way into a map.
class Insertion {
 public:
  /// Sees a new map that has taken all the sources at once, before any sliver is absorbed.
  using WhenWhole = std::function<void(const Sharing&)>;

  /// With `keeps`, only the border of that region need be drawn.
  Insertion(Subdivision& map, std::shared_ptr<const Sources> sources, const Grid& grid, Keeps keeps = {})
      : map_(map), sources_(std::move(sources)), grid_(grid), keeps_(std::move(keeps)) {}

  void run(const WhenWhole& when_whole = {}) && {
    const EdgeId first_edge(map_.topology.edge_slots());
    add(sources_->pieces(), map_.source_count(), when_whole);
    trim_stubs(map_, first_edge);
    invariant("erasing slivers and stubs leaves a valid map", [&] { return !find_fault(map_, Effort::indexed); });
  }

 private:
  /// Adds a sheet for some pieces, the first of which has this id; or several, if they crowd.
  void add(std::span<const Source> pieces, std::uint32_t first_id, const WhenWhole& when_whole = {}) {
    Sharing sharing;
    std::optional<Rewiring> change = node_unless_crowded(pieces, first_id, sharing);
    if (!change) {
      keeps_ = {};  // a batch is no closed outline
      const auto half = static_cast<std::uint32_t>(pieces.size() / 2);
      add(pieces.first(half), first_id);
      add(pieces.subspan(half), first_id + half);
      return;
    }
    change->sources = sources_ ? std::exchange(sources_, nullptr) : std::make_shared<const Sources>(Curves{});
    const std::vector<FaceId> suspects = rewire(map_, std::move(*change));
    invariant("rewiring leaves a valid map", [&] { return !find_fault(map_, Effort::indexed); });
    if (when_whole) when_whole(sharing);
    absorb_slivers(map_, suspects);
  }

  std::optional<Rewiring> node_unless_crowded(std::span<const Source> pieces, std::uint32_t first_id,
                                              Sharing& sharing) const {
    const auto sheet = std::make_shared<Sheet>();
    sheet->grid = grid_;
    sheet->first_source = map_.source_count();
    sheet->first_edge = static_cast<std::uint32_t>(map_.topology.edge_slots());
    const Reach reach = reach_on(grid_, map_.tolerance);
    Polylines polylines = flatten_to_grid(pieces, first_id, grid_, budget::flattening * map_.tolerance,
                                          keeps_ ? Joints::shared_stop : Joints::all_stop);
    sharing.copies = drop_copies(polylines);
    if (auto border =
            keeps_ ? cut_to_border(polylines, *sources_, sharing.copies, keeps_, reach.usual) : std::nullopt) {
      polylines = std::move(*border);
      sharing.weights.emplace();
    }
    try {
      return map_.sheets.empty() ? node_alone(std::move(polylines), reach, sheet, sharing)
                                 : node_into(map_, polylines, reach, sheet);
    } catch (const Crowded&) {
      return std::nullopt;
    }
  }

  Subdivision& map_;
  std::shared_ptr<const Sources> sources_;  // until the first sheet takes them
  Grid grid_;
  Keeps keeps_;
};

Subdivision labelled_overlay(std::shared_ptr<const Sources> sources, double tolerance, std::uint32_t first_shape,
                             const std::function<Label(Cover)>& label, const Keeps& keeps, Label inside) {
  Subdivision map{.tolerance = tolerance};
  if (sources->pieces().empty()) return map;
  const auto set = [&](FaceId face, Cover cover) {
    map.labels.by_face[face.index] = cover ? label(cover) : Label::none;
  };
  const Grid grid = grid_for(*sources, tolerance);
  Insertion(map, std::move(sources), grid, keeps).run([&](const Sharing& sharing) {
    map.labels.by_face.resize(map.topology.faces.size());
    if (!sharing.weights) return walk_covers(map, sharing, first_shape, set);
    walk_border(map.topology, *sharing.weights, [&](FaceId face) { map.labels.set(face, inside); });
  });
  if (map.sheets.size() == 1) return map;

  // Curves that crowd went in by batches, each of which has erased slivers that a walk would have to cross.
  Curves shapes = *map.sources.front()->curves();
  for (std::uint32_t shape = 0; shape < first_shape; ++shape) shapes[shape].paths.clear();
  const std::vector<FaceId> faces = bounded_faces(map);
  const std::vector<Cover> covers = covers_of(map, faces, shapes, tolerance);
  map.labels.by_face.resize(map.topology.faces.size());
  for (std::size_t i = 0; i < faces.size(); ++i) set(faces[i], covers[i]);
  return map;
}

}  // namespace

bool fits(const Subdivision& map, const Sources& sources) {
  return map.sheets.empty() || (!map.exact() && map.grid().extent().contains(bounds(*sources.curves())));
}

Grid grid_for(const Sources& sources, double tolerance, const Box& room) {
  const auto is_line = [](const Source& source) {
    return source.path->pieces.size() == 1 && std::holds_alternative<Line>(*source.piece);
  };
  Box drawing = bounds(*sources.curves());
  drawing.add(room);
  return Grid::around(drawing, tolerance, std::any_of(sources.pieces().begin(), sources.pieces().end(), is_line));
}

void insert(Subdivision& map, std::shared_ptr<const Sources> sources, std::optional<Grid> grid) {
  if (sources->pieces().empty()) return;
  if (!map.sheets.empty()) grid = map.grid();
  if (!grid) grid = grid_for(*sources, map.tolerance);
  Insertion(map, std::move(sources), *grid).run();
}

Subdivision overlay(std::shared_ptr<const Sources> sources, double tolerance, std::uint32_t first_shape,
                    const std::function<Label(Cover)>& label) {
  return labelled_overlay(std::move(sources), tolerance, first_shape, label, {}, Label::none);
}

Subdivision overlay_region(std::shared_ptr<const Sources> sources, double tolerance, const Keeps& keeps, Label inside) {
  const auto label = [&](Cover cover) { return keeps(cover) ? inside : Label::none; };
  return labelled_overlay(std::move(sources), tolerance, 0, label, keeps, inside);
}

Subdivision overlay_fills(std::shared_ptr<const Sources> sources, double tolerance,
                          const std::function<void(std::uint32_t, int)>& cross, const std::function<Label()>& label) {
  Subdivision map{.tolerance = tolerance};
  if (sources->pieces().empty()) return map;
  const Curves& shapes = *sources->curves();
  const std::span<const Role> roles = sources->roles();
  const auto cross_fill = [&](std::uint32_t shape, int step) {
    if (roles[shape].filled) cross(shape, step);
  };
  const auto arrive = [&](FaceId face) { map.labels.by_face[face.index] = label(); };
  const Grid grid = grid_for(*sources, tolerance);
  Insertion(map, std::move(sources), grid).run([&](const Sharing& sharing) {
    map.labels.by_face.resize(map.topology.faces.size());
    walk_outlines(map, sharing, cross_fill, arrive);
  });
  if (map.sheets.size() == 1) return map;

  // After batches there is no walk, so the point jumps in and out of the shapes that cover each face.
  map.labels.by_face.resize(map.topology.faces.size());
  const Interior interior(shapes, tolerance);
  for (const FaceId face : bounded_faces(map)) {
    const std::vector<std::uint32_t> covering = interior.covering(FaceShape(map, face).inner_point());
    for (const std::uint32_t shape : covering) cross_fill(shape, 1);
    arrive(face);
    for (const std::uint32_t shape : covering) cross_fill(shape, -1);
  }
  return map;
}

}  // namespace planeflow::geometry::map
