#include "nodes/geometry/map/insert/insert.hpp"

#include <utility>

#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/insert/noding/border.hpp"
#include "nodes/geometry/map/insert/noding/flatten.hpp"
#include "nodes/geometry/map/insert/noding/hubs.hpp"
#include "nodes/geometry/map/insert/noding/node.hpp"
#include "nodes/geometry/map/insert/patch.hpp"
#include "nodes/geometry/map/insert/rewire.hpp"
#include "nodes/geometry/map/insert/winding.hpp"
#include "nodes/geometry/map/read/inside.hpp"
#include "nodes/geometry/map/slivers.hpp"
#include "nodes/geometry/map/validate.hpp"

namespace planeflow::geometry::map {
namespace {

std::vector<int> weights_of(const Noded& noded) {
  std::vector<int> weights(noded.graph.tracks.size());
  parallel_for(weights.size(), 4096,
               [&](std::size_t i) { weights[i] += noded.polylines.holding(noded.graph.tracks[i].first).weight; });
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
  return {.sheet = sheet, .new_half_edges = std::move(noded.graph.half_edges)};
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
    add(sources_->pieces(), map_.source_count(), when_whole);
    trim_stubs(map_, short_edges_);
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
    const Suspects suspects = rewire(map_, std::move(*change));
    invariant("rewiring leaves a valid map", [&] { return !find_fault(map_, Effort::indexed); });
    if (when_whole) when_whole(sharing);
    absorb_slivers(map_, suspects.slivers);
    short_edges_.insert(short_edges_.end(), suspects.stubs.begin(), suspects.stubs.end());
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
    make_hubs(polylines, pieces, first_id, static_cast<std::int32_t>(budget::to_hub * map_.tolerance / grid_.unit));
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
  std::vector<EdgeId> short_edges_;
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
