#include "nodes/geometry/edit/redraw.hpp"

#include "nodes/geometry/arrange/arrange.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/insert/insert.hpp"
#include "nodes/geometry/map/read/inside.hpp"
#include "nodes/geometry/map/read/locate.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "nodes/geometry/regions/boolean.hpp"

namespace planeflow::geometry::edit {
namespace {

using map::EdgeId;
using map::FaceId;
using map::FaceShape;
using map::Grid;
using map::Ink;
using map::Label;
using map::Role;
using map::Sources;
using map::Subdivision;
using map::TracedEdges;

std::shared_ptr<const Sources> as_sources(TracedEdges edges) {
  return std::make_shared<const Sources>(std::make_shared<const Curves>(std::move(edges.curves)),
                                         std::move(edges.roles));
}

/// Gives each face the label that the old map has where `to_old` takes its inside.
Subdivision with_labels_of(Subdivision map, const Subdivision& old, const Affine& to_old = {}) {
  if (old.labels.blank()) return map;
  const std::vector<FaceId> faces = map::bounded_faces(map);
  map.labels.by_face.resize(map.topology.faces.size());
  parallel_for(faces.size(), 64, [&](std::size_t i) {
    map.labels.by_face[faces[i].index] = old.labels[map::face_at(old, to_old(FaceShape(map, faces[i]).inner_point()))];
  });
  return map;
}

Subdivision inserted(TracedEdges edges, double tolerance, const Box& room = {}) {
  Subdivision map{.tolerance = tolerance};
  const auto sources = as_sources(std::move(edges));
  if (!sources->pieces().empty()) map::insert(map, sources, map::grid_for(*sources, tolerance, room));
  return map;
}

/// The same map on a grid that covers it and `room`.
Subdivision on_grid(const Subdivision& map, double tolerance, const Box& room = {}) {
  return with_labels_of(inserted(map::trace_edges(map, Ink::hidden), tolerance, room), map);
}

/// Traced edges end at rounded vertices, so arranging them again takes a tolerance even if the map had none.
Subdivision arranged(TracedEdges edges, double tolerance) {
  tolerance = std::max(tolerance, arrange::default_arrange_tolerance(bounds(edges.curves)));
  return arrange::arrange(as_sources(std::move(edges)), tolerance);
}

/// The outline of a region of lines and circles, true to rounding.
Curves unite_exactly(const Curves& region) {
  const Box box = bounds(region);
  const Subdivision map = arrange::arrange(std::make_shared<const Sources>(region, Role{.filled = true}),
                                           arrange::default_arrange_tolerance(box));
  return outline_of(map,
                    covered_faces(map, bounded_faces(map), region, map::budget::finest_share * default_tolerance(box)));
}

}  // namespace

void move_to_grid(Subdivision& map) {
  if (map.exact()) map = on_grid(map, map.working_tolerance());
}

void draw(Subdivision& map, const std::shared_ptr<const Sources>& sources, double tolerance_if_exact) {
  if (sources->pieces().empty()) return;
  if (!map::fits(map, *sources)) {
    Box room = bounds(*sources->curves());
    room.add(map.bounds());
    map = on_grid(map, map.exact() ? tolerance_if_exact : std::max(map.tolerance, 2 * Grid::finest_tolerance(room)),
                  room);
  }
  map::insert(map, sources);
}

Subdivision transformed(const Subdivision& map, TracedEdges moved, const Affine& matrix) {
  const double scale = matrix.stretch() > 0 ? matrix.stretch() : 1;
  const double least = default_tolerance(bounds(moved.curves));
  Subdivision result =
      map.exact() && arrange::can_arrange(moved.curves)
          ? arranged(std::move(moved), scale * map.tolerance)
          : inserted(std::move(moved), map.exact() || map.tolerance == 0 ? least : scale * map.tolerance);
  return matrix.determinant() == 0 ? result : with_labels_of(std::move(result), map, matrix.inverse());
}

Subdivision with_edges_unstroked(const Subdivision& map, std::span<const EdgeId> edges,
                                 const std::shared_ptr<const Style>& style) {
  const auto is_chosen = [&](EdgeId edge) { return std::ranges::binary_search(edges, edge); };
  TracedEdges all = map::trace_edges(map, std::not_fn(is_chosen));
  for (Shape& shape : map::trace_edges(map, is_chosen).curves)
    all.curves.push_back({std::move(shape.paths), shape.rule, style});
  all.roles.resize(all.curves.size(), {Ink::unstroked});
  return with_labels_of(inserted(std::move(all), map.tolerance), map);
}

void cut(Subdivision& map, const Curves& region, const std::shared_ptr<const Style>& style, Ink ink, Keep keep) {
  const double tolerance = map.working_tolerance(bounds(region));
  const bool stays_exact = map.exact() && arrange::can_arrange(region);
  Curves outline = stays_exact ? unite_exactly(region) : regions::unite(region, tolerance);
  for (Shape& shape : outline) shape.style = style;
  if (stays_exact) {
    TracedEdges edges = map::trace_edges(map, Ink::hidden);
    edges.curves.insert(edges.curves.end(), outline.begin(), outline.end());
    edges.roles.resize(edges.curves.size(), {ink});
    map = with_labels_of(arranged(std::move(edges), map.tolerance), map);
  } else {
    if (map.sheets.empty()) map.tolerance = default_tolerance(bounds(region));
    draw(map, std::make_shared<const Sources>(outline, Role{ink}), tolerance);
  }

  const double flattening = stays_exact ? map::budget::finest_share * tolerance : tolerance;
  std::vector<bool> is_in(map.topology.faces.size());
  for (const FaceId face : covered_faces(map, bounded_faces(map), outline, flattening)) is_in[face.index] = true;
  const auto goes = [&](FaceId face) { return is_in[face.index] != (keep == Keep::inside); };
  for (const FaceId face : map::bounded_faces(map)) {
    if (goes(face)) map.labels.set(face, Label::none);
  }
  map.erase(map.topology.edges_where([&](EdgeId edge) {
    return goes(map.topology.face(forward(edge))) && goes(map.topology.face(twin(forward(edge))));
  }));
}

}  // namespace planeflow::geometry::edit
