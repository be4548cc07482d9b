// Nodes that read a map and leave it as it is: locate and edges.
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/read/chains.hpp"
#include "nodes/geometry/map/read/locate.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "nodes/geometry/map/read/trace.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/maps/keys.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Curves;
using geometry::map::Subdivision;

/// By id: the index of each bounded face, and -1 for the other.
std::vector<double> face_indices(const Subdivision& map) {
  const std::vector<geometry::map::FaceId> order = faces_in_order(map);
  std::vector<double> indices(map.topology.faces.size(), -1);
  for (std::size_t i = 0; i < order.size(); ++i) indices[order[i].index] = static_cast<double>(i);
  return indices;
}

ValuePtr run_edges(Context& node) {
  const Subdivision& map = node.input<MapValue>().map();
  const geometry::map::Chains chains(map);
  const std::vector<double> indices = face_indices(map);
  const geometry::map::TrueOrigins origins(map);
  Curves edges(chains.size());
  AttributeColumn left{"left", AttributeColumn::Form::number, std::vector<double>(edges.size())};
  AttributeColumn right{"right", left.form, left.values}, hidden{"hidden", AttributeColumn::Form::flag, left.values};
  std::vector<AttributeRow> inherited(edges.size());
  geometry::parallel_for(edges.size(), 256, [&](std::size_t i) {
    const geometry::map::HalfEdgeId first = chains[i].front();
    const bool is_loop = map.origin(first) == map.origin(twin(chains[i].back()));
    const geometry::map::Ink ink = map.source(edge_of(first)).ink;
    const StylePtr& source = map.source_shape(map.shape(edge_of(first)).track.source).style;
    edges[i].paths = {trace(origins, chains[i], is_loop)};
    edges[i].style = ink == geometry::map::Ink::stroked ? stroke_alone(source) : nullptr;
    inherited[i] = style_or_default(source).attributes;
    left.values[i] = indices[map.topology.face(first).index];
    right.values[i] = indices[map.topology.face(twin(first)).index];
    hidden.values[i] = ink == geometry::map::Ink::hidden ? 1 : 0;
  });
  AttributeTable table = tabulated(inherited);
  table.overlay({edges.size(), {std::move(left), std::move(right), std::move(hidden)}});
  set_attributes(edges, std::move(table));
  return make_curves(std::move(edges));
}

ValuePtr run_locate(Context& node) {
  const Subdivision& map = node.input<MapValue>().map();
  std::vector<geometry::Point> points = get_points(node, "at");
  const std::vector<double> position = face_indices(map);

  AttributeColumn kind{
      "kind", AttributeColumn::Form::word, std::vector<double>(points.size()), {"face", "edge", "vertex"}};
  AttributeColumn face{"face", AttributeColumn::Form::index, std::vector<double>(points.size()), {}};
  std::vector<geometry::map::EdgeId> edges(points.size());
  const bool snap = node.flag("snap");
  geometry::parallel_for(points.size(), 64, [&](std::size_t i) {
    const geometry::map::Location found = locate(map, points[i], node.optional_number("within").value_or(0));
    kind.values[i] = static_cast<double>(found.kind);
    face.values[i] = found.face ? position[found.face.index] : -1;
    edges[i] = found.edge;
    if (snap) points[i] = found.point;
  });
  AttributeColumn edge{"edge", AttributeColumn::Form::index, std::vector<double>(points.size(), -1), {}};
  std::optional<geometry::map::Chains> chains;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!edges[i]) continue;
    if (!chains) chains.emplace(map);
    if (const auto index = chains->position(edges[i])) edge.values[i] = *index;
  }
  return make_points(std::move(points), with_findings(node.input<PointsValue>("at").attributes(),
                                                      {std::move(kind), std::move(face), std::move(edge)}));
}

}  // namespace

void add_reading_nodes(Registry& registry) {
  registry.add(
      {.op = "locate",
       .family = family::maps,
       .help = "What is at some points of a map. Each gets a `kind` (vertex, edge or face) and the index of its "
               "bounded `face` or of its `edge`.",
       .result = &PointsValue::kind,
       .keys = {map_key("in", "The map."), points_key("at", "The points."),
                Key::number("within", "How near a vertex or an edge must be; at least the map's tolerance.")
                    .at_least(0)
                    .optional(),
                Key::flag("snap",
                          "Moves each point onto its vertex or edge, so that a new curve can end exactly there.")},
       .run = run_locate,
       .adds_attributes = true});
  registry.add({.op = "edges",
                .family = family::maps,
                .help = "A shape for each bounded edge of a map, in the order and direction of drawing. `left` is the "
                        "index of the face on the side that `perp` turns to and `right` of the other, or -1 outside. "
                        "`hidden` marks the edges that only close gaps.",
                .result = &CurvesValue::kind,
                .keys = {map_key("in", "The map.")},
                .run = run_edges,
                .adds_attributes = true});
}

}  // namespace planeflow::nodes
