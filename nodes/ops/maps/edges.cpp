// Nodes that make maps and change their edges: insert, arrange, erase, clean and cut.
#include <fmt/core.h>

#include "nodes/geometry/arrange/arrange.hpp"
#include "nodes/geometry/distance/necks.hpp"
#include "nodes/geometry/edit/gaps.hpp"
#include "nodes/geometry/edit/redraw.hpp"
#include "nodes/geometry/edit/select.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/maps/keys.hpp"
#include "nodes/values/painting.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Curves;
using geometry::map::Subdivision;

const Choices<geometry::edit::Keep> sides{{"inside", geometry::edit::Keep::inside},
                                          {"outside", geometry::edit::Keep::outside}};

std::vector<geometry::map::Role> roles_of(const Curves& curves) {
  std::vector<geometry::map::Role> roles(curves.size());
  for (std::size_t k = 0; k < curves.size(); ++k)
    roles[k] = k > 0 && curves[k].style == curves[k - 1].style ? roles[k - 1] : role_of(curves[k].style);
  return roles;
}

/// For `color: source` and the faces' attributes.
void remember_drawn(const std::shared_ptr<const Curves>& curves, std::span<const geometry::map::Role> roles,
                    FacePaints& paints) {
  Curves filled;
  for (std::size_t k = 0; k < curves->size(); ++k) {
    if (roles[k].filled) filled.push_back((*curves)[k]);
  }
  if (!filled.empty()) paints.underlay.push_back(std::make_shared<const Curves>(std::move(filled)));
  paints.attributes.add_drawn(curves);
}

/// The curves of `in`, not copied.
std::shared_ptr<const geometry::map::Sources> get_sources(const Context& node, FacePaints& paints) {
  const Curves& curves = get_curves(node);
  std::shared_ptr<const Curves> shared(node.value("in"), &curves);
  std::vector<geometry::map::Role> roles = roles_of(curves);
  remember_drawn(shared, roles, paints);
  return std::make_shared<const geometry::map::Sources>(std::move(shared), std::move(roles));
}

void warn_if_coarsened(Context& node, const Subdivision& map, double wanted) {
  if (map.tolerance <= wanted) return;
  node.warn(
      fmt::format("the map has outgrown its tolerance of {:g}, which is now {:.2g}; give the first `insert` one that "
                  "suits the whole drawing",
                  wanted, map.tolerance));
}

/// The picture of a map: its colours, and then its edges.
Curves as_painted(const MapValue& value) {
  Curves shapes;
  for (geometry::map::Patch& patch : trace_patches(value.map(), value.paints().labels))
    shapes.push_back({std::move(patch.outline), {}, value.paints().style(patch.label)});
  for (geometry::Shape& shape : painted_shapes(value.edges())) shapes.push_back(std::move(shape));
  return shapes;
}

/// Builds the map anew, as later fills may hide any of it.
Subdivision draw_what_shows(Context& node, const MapValue* into, double tolerance, FacePaints& paints) {
  auto shapes = std::make_shared<const Curves>(painted_shapes(get_curves(node)));
  if (shapes->empty() && !get_curves(node).empty())
    node.warn("visible", "none of the curves has a paint, so they add nothing");
  paints = {.underlay = std::move(paints.underlay), .attributes = {.drawn = std::move(paints.attributes.drawn)}};
  remember_drawn(shapes, roles_of(*shapes), paints);
  if (into != nullptr) {
    Curves all = as_painted(*into);
    all.insert(all.end(), shapes->begin(), shapes->end());
    tolerance = std::max(tolerance, 2 * geometry::map::Grid::finest_tolerance(bounds(all)));
    shapes = std::make_shared<const Curves>(std::move(all));
  }
  return map_of_what_shows(std::move(shapes), tolerance, paints);
}

ValuePtr run_insert(Context& node) {
  const MapValue* into = node.input_if<MapValue>("into");
  Subdivision map = into != nullptr && into->map().topology.edge_slots() > 0 ? into->editable() : Subdivision{};
  FacePaints paints = into != nullptr ? into->paints() : FacePaints{};
  double tolerance = map.tolerance;
  if (map.sheets.empty() || map.exact()) {
    geometry::Box box = map.bounds();
    box.add(bounds(get_curves(node)));
    tolerance = get_tolerance(node, box);
    if (map.sheets.empty()) map.tolerance = tolerance;
  } else if (node.optional_number("tolerance").value_or(tolerance) != tolerance) {
    node.warn("tolerance", "a map keeps its own tolerance, so this one is ignored; give it to the first `insert`");
  }
  if (node.flag("visible")) {
    map = draw_what_shows(node, into, tolerance, paints);
  } else {
    geometry::edit::draw(map, get_sources(node, paints), tolerance);
  }
  warn_if_coarsened(node, map, tolerance);
  if (node.optional_number("gap").value_or(0) > 0) geometry::edit::bridge_gaps(map, node.number("gap"));
  if (node.optional_number("neck").value_or(0) > 0) geometry::distances::close_necks(map, node.number("neck"));
  ValuePtr made = make_map(std::move(map), std::move(paints));
  if (!node.flag("visible") || into == nullptr || !into->paints().attributes.own) return made;
  return with_rows_that_show(static_cast<const MapValue&>(*made), *into, painted_shapes(get_curves(node)));
}

ValuePtr run_arrange(Context& node) {
  FacePaints paints;
  const double tolerance = node.optional_number("tolerance")
                               .value_or(geometry::arrange::default_arrange_tolerance(bounds(get_curves(node))));
  Subdivision map = geometry::arrange::arrange(get_sources(node, paints), tolerance);
  return make_map(std::move(map), std::move(paints));
}

ValuePtr without_edges(const MapValue& value, const std::vector<geometry::map::EdgeId>& edges) {
  Subdivision map = value.editable();
  map.erase(edges);
  return make_map(std::move(map), value.paints());
}

ValuePtr run_erase(Context& node) {
  const auto& value = node.input<MapValue>();
  // All are picked before any goes, as erasing joins the edges that are left.
  std::vector<geometry::map::EdgeId> edges;
  const auto add = [&](const std::vector<geometry::map::EdgeId>& more) {
    edges.insert(edges.end(), more.begin(), more.end());
  };
  if (node.has("at")) add(geometry::edit::edges_near(value.map(), get_points(node, "at")));
  if (node.has("along")) add(geometry::edit::edges_along(value.map(), get_curves(node, "along")));
  if (node.has("inside")) add(geometry::edit::edges_inside(value.map(), get_region(node, "inside")));
  return without_edges(value, edges);
}

ValuePtr run_clean(Context& node) {
  const auto& value = node.input<MapValue>();
  const Subdivision& map = value.map();
  return without_edges(value, node.has("at") ? geometry::edit::dangling_edges(map, get_faces_at(node, "at", map))
                                             : geometry::edit::dangling_edges(map));
}

ValuePtr run_cut(Context& node) {
  const auto& value = node.input<MapValue>();
  const Curves& cutter = get_region(node, "with");
  Subdivision map = value.editable();
  // A cutter lends the map its stroke alone: its fill is no part of the picture.
  const StylePtr style = cutter.empty() || !cutter.front().style
                             ? nullptr
                             : StyleChange{.fill = render::Paint{}}.applied_to(cutter.front().style);
  geometry::edit::cut(map, cutter, style, role_of(style).ink, sides.get(node, "keep"));
  if (!value.map().sheets.empty() && !value.map().exact()) warn_if_coarsened(node, map, value.map().tolerance);
  return make_map(std::move(map), value.paints());
}

}  // namespace

void add_edge_nodes(Registry& registry) {
  registry.add(
      {.op = "insert",
       .family = family::maps,
       .help =
           "The planar map of any curves: their vertices, their edges and the faces that these enclose. Curves that "
           "touch in your numbers touch in the map, and those that run along each other share an edge.",
       .result = &MapValue::kind,
       .keys = {curves_key("in", "The curves to draw."),
                map_key("into", "A map to draw them into. Its colours, erasures and tolerance stay.").optional(),
                tolerance_key("How near curves must come to count as touching."),
                Key::number(
                    "gap",
                    "Bridges each free end that is nearer than this to another edge, with an edge that is not drawn.")
                    .at_least(0)
                    .optional(),
                Key::number("neck",
                            "Closes gaps in ink that is filled shapes. An edge that is not drawn crosses each neck "
                            "that is narrower than this, between two places that both hold a disc this wide.")
                    .at_least(0)
                    .optional(),
                Key::flag("visible",
                          "The map of what shows: without edges that later opaque fills hide or shapes that have no "
                          "paint, and with each face in the paint that shows there.")},
       .run = run_insert});
  registry.add(
      {.op = "arrange",
       .family = family::maps,
       .help = "The map of true lines and circles, with no flattening. For ruler-and-compass drawings.",
       .result = &MapValue::kind,
       .keys = {curves_key("in", "Lines, rays, segments, circles, arcs, and paths of these."),
                Key::number("tolerance",
                            "What comes this near to meeting in one point does. By default 1e-9 of the input's "
                            "size, whatever the graph's tolerance; 0 is exact on the decimals that you typed.")
                    .at_least(0)
                    .optional()},
       .run = run_arrange});
  registry.add(
      {.op = "erase",
       .family = family::maps,
       .help = "A map without some of its edges, each from vertex to vertex. Faces that merge take the largest "
               "one's colour. Give one or more of `at`, `along` and `inside`.",
       .result = &MapValue::kind,
       .keys = {map_key("in", "The map."), points_key("at", "Erases the edge nearest to each point.").optional(),
                curves_key("along", "Erases the edges that these curves cross.").optional(),
                curves_key("inside", "Erases the edges that lie wholly in this region.").optional()},
       .check =
           [](const Arguments& node) {
             if (!node.has("at") && !node.has("along") && !node.has("inside")) {
               node.fail({}, "say what to erase: give `at`, `along` or `inside`");
             }
           },
       .run = run_erase});
  registry.add({.op = "clean",
                .family = family::maps,
                .help = "A map without its dangling edges: those with the same face on both sides.",
                .result = &MapValue::kind,
                .keys = {map_key("in", "The map."), points_key("at", "Only in the faces at these points.").optional()},
                .run = run_clean});
  registry.add({.op = "cut",
                .family = family::maps,
                .help = "The cookie cutter. Draws a region's outline into a map, and removes the edges and colours on "
                        "the other side of it.",
                .result = &MapValue::kind,
                .keys = {map_key("in", "The map."),
                         curves_key("with", "The region; its first shape gives the outline's stroke."),
                         sides.key("keep", "The side that stays.").by_default("inside")},
                .run = run_cut});
}

}  // namespace planeflow::nodes
