#include "nodes/values/map.hpp"

#include <utility>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/edit/gaps.hpp"
#include "nodes/geometry/edit/redraw.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/drawing.hpp"
#include "nodes/values/face_elements.hpp"
#include "nodes/values/json.hpp"
#include "nodes/values/map_codec.hpp"

namespace planeflow::nodes {
namespace {

using engine::Json;
using engine::ValuePtr;
using geometry::Curves;
using geometry::map::FaceId;
using geometry::map::Label;
using geometry::map::Subdivision;

/// The edges that a pen follows: strokes, the borders between colours, and the outlines of filled shapes wherever one
/// colour does not bury them.
Curves pen_edges(const Subdivision& map, const geometry::map::Labels& labels) {
  const auto is_drawn = [&](geometry::map::EdgeId edge) {
    const geometry::map::Ink ink = map.source(edge).ink;
    if (ink == geometry::map::Ink::stroked) return true;
    const Label left = labels[map.topology.face(forward(edge))], right = labels[map.topology.face(twin(forward(edge)))];
    if (left != right && ink != geometry::map::Ink::hidden) return true;
    const bool is_buried = left == right && left != Label::none;
    return !is_buried && what_a_pen_draws(map.source_shape(map.shape(edge).track.source).style) == PenDraws::outline;
  };
  return trace_edges(map, is_drawn).curves;
}

/// While a map is edited, a face with attributes of its own is labelled with this bit and its old id. Its paint and its
/// row then both follow it through splits and merges.
constexpr std::uint32_t old_face_bit = 1U << 31;

Json list_faces(const Faces& faces) {
  std::vector<Json> entries(faces.size());
  geometry::parallel_for(faces.size(), 64, [&](std::size_t i) { entries[i] = faces.describe(i); });
  Json list = Json::array();
  for (Json& entry : entries) list.push(std::move(entry));
  return list;
}

/// The same pieces under the same numbers, in other styles.
std::shared_ptr<const geometry::map::Sources> restyled_sources(const geometry::map::Sources& sources,
                                                               const StyleChange& change) {
  auto curves = std::make_shared<const Curves>(change.applied_to(*sources.curves()));
  std::vector<geometry::map::Role> roles(sources.roles().begin(), sources.roles().end());
  for (std::size_t i = 0; i < roles.size(); ++i) {
    if (roles[i].ink != geometry::map::Ink::hidden) roles[i].ink = role_of((*curves)[i].style).ink;
  }
  return std::make_shared<const geometry::map::Sources>(std::move(curves), std::move(roles));
}

}  // namespace

Label FacePaints::label_for(const render::Paint& paint) {
  if (!paint.visible()) return Label::none;
  const auto known =
      std::find_if(styles.begin(), styles.end(), [&](const StylePtr& style) { return style->fill == paint; });
  const auto position = static_cast<std::uint32_t>(known - styles.begin());
  if (known == styles.end()) styles.push_back(filled_style(paint));
  return Label{position + 1};
}

StylePtr FacePaints::style(Label label) const {
  return label == Label::none ? nullptr : styles[static_cast<std::uint32_t>(label) - 1];
}

const engine::ValueType MapValue::kind{
    .name = "map",
    .read = [](engine::Reader& in) -> ValuePtr {
      auto map = read_subdivision(in);
      return std::make_shared<MapValue>(std::move(map), read_paints(in));
    },
    .conversions = {{&CurvesValue::kind,
                     [](const engine::Value& value) {
                       return make_curves(static_cast<const MapValue&>(value).edges());
                     }}},
    .fields = with_bounds_fields(
        {{"vertices"}, {"edges"}, {"faces"}, {"components"}, {"length"}, {"area"}, {"filled"}, {"tolerance"}}),
    .element_type = &CurvesValue::kind,
    .elements = [](const ValuePtr& value) -> std::shared_ptr<const engine::Elements> {
      return std::make_shared<Faces>(value);
    },
    .weight =
        [](const engine::Value& value) { return static_cast<const MapValue&>(value).map().topology.edge_slots(); }};

Subdivision MapValue::editable() const {
  Subdivision copy{map_->tolerance, map_->sheets, map_->sources, {}, paints_.labels};
  copy.topology.reserve(map_->topology.edge_slots());  // or the first new edge would copy it all again
  copy.topology = map_->topology;
  const geometry::map::Labels& rows = paints_.attributes.own_rows;
  for (FaceId face(1); face.index < rows.by_face.size(); ++face.index) {
    if (rows[face] != Label::none) copy.labels.set(face, Label{old_face_bit | face.index});
  }
  return copy;
}

Curves MapValue::edges() const {
  Curves curves = trace_edges(*map_, geometry::map::Ink::unstroked).curves;
  std::unordered_map<const Style*, StylePtr> strokes;  // the map's sources keep the keys alive
  for (geometry::Shape& shape : curves) {
    const auto [entry, is_new] = strokes.try_emplace(shape.style.get());
    if (is_new) entry->second = stroke_alone(shape.style);
    shape.style = entry->second;
  }
  return curves;
}

void MapValue::write(engine::Writer& out) const {
  write_subdivision(out, map_);
  write_paints(out, paints_);
}

void MapValue::describe(Json& json, bool full) const {
  const geometry::map::Census census = take_census(*map_);
  std::size_t filled = 0;
  for (FaceId face(1); face.index < paints_.labels.by_face.size(); ++face.index) {
    filled += map_->topology.alive(face) && paints_.labels[face] != Label::none ? 1 : 0;
  }
  json.set("vertices", census.vertices).set("edges", census.edges).set("faces", census.faces);
  json.set("components", census.components).set("length", census.length).set("area", census.area);
  json.set("filled", filled).set("tolerance", map_->tolerance);
  if (full) json.set("face_list", list_faces(Faces(shared_from_this())));
}

render::Items MapValue::draw(const Canvas& canvas) const {
  render::Items items;
  // A cutter is to follow each line once, so it gets the edges alone.
  if (!canvas.outlines_only) {
    std::vector<geometry::map::Patch> patches = trace_patches(*map_, paints_.labels);
    render::Mosaic mosaic{std::vector<render::Figure>(patches.size())};
    geometry::parallel_for(patches.size(), 256, [&](std::size_t i) {
      for (const geometry::Path& path : std::exchange(patches[i].outline, {}))
        append_path(mosaic.tiles[i].path, path, canvas);
      mosaic.tiles[i].fill = paints_.style(patches[i].label)->fill;
    });
    if (!patches.empty()) items.emplace_back(std::move(mosaic));
  }
  Curves lines = canvas.outlines_only ? pen_edges(*map_, paints_.labels) : edges();
  for (geometry::Shape& shape : lines) {
    const bool needs_ink = canvas.outlines_only || canvas.preview;
    if (needs_ink && what_a_pen_draws(shape.style) != PenDraws::stroke) shape.style = nullptr;
  }
  for (render::Item& item : draw_curves(lines, canvas)) items.push_back(std::move(item));
  return items;
}

Marks MapValue::marks() const {
  const std::vector<FaceId> faces = faces_in_order(*map_);
  Marks marks{std::vector<Marks::Label>(faces.size()), free_ends()};
  geometry::parallel_for(faces.size(), 64, [&](std::size_t i) {
    const geometry::map::FaceShape shape(*map_, faces[i]);
    const geometry::Point center = centroid(*map_, faces[i]), inner = shape.inner_point();
    const bool center_is_better = shape.contains(center) && shape.clearance(center) > shape.clearance(inner);
    const geometry::Point at = center_is_better ? center : inner;
    marks.labels[i] = {at, i, shape.clearance(at)};
  });
  return marks;
}

std::vector<geometry::Point> MapValue::free_ends() const {
  std::vector<geometry::Point> ends;
  for (const geometry::map::HalfEdgeId end : geometry::edit::free_ends(*map_)) ends.push_back(map_->origin(end));
  return ends;
}

ValuePtr MapValue::restyled(const StyleChange& change) const {
  FacePaints paints = paints_;
  if (change.fill) {
    const Label label = paints.label_for(*change.fill);
    for (const FaceId face : bounded_faces(*map_)) paints.labels.set(face, label);
  }
  if (change.opacity) {
    for (StylePtr& style : paints.styles) style = filled_style(style->fill.faded(*change.opacity));
  }
  Subdivision map = *map_;
  for (auto& sources : map.sources) sources = restyled_sources(*sources, change);
  return std::make_shared<MapValue>(std::make_shared<const Subdivision>(std::move(map)), std::move(paints));
}

ValuePtr MapValue::transformed(const geometry::Affine& matrix) const {
  StyleTransformer move(matrix);
  geometry::map::TracedEdges moved = trace_edges(*map_, geometry::map::Ink::hidden);
  moved.curves = move(moved.curves);
  FacePaints paints = paints_;
  for (StylePtr& style : paints.styles) style = move(style);
  for (auto& shapes : paints.underlay) shapes = std::make_shared<const Curves>(move(*shapes));
  for (auto& shapes : paints.attributes.drawn)
    shapes = std::make_shared<const Curves>(geometry::transformed(*shapes, matrix));
  return make_map(geometry::edit::transformed(editable(), std::move(moved), matrix), std::move(paints));
}

ValuePtr make_map(Subdivision map, FacePaints paints) {
  const geometry::map::Labels old_labels = std::exchange(paints.labels, std::exchange(map.labels, {}));
  const geometry::map::Labels old_rows = std::exchange(paints.attributes.own_rows, {});
  for (FaceId face(0); !old_rows.blank() && face.index < paints.labels.by_face.size(); ++face.index) {
    const auto label = static_cast<std::uint32_t>(paints.labels[face]);
    if ((label & old_face_bit) == 0) continue;
    const FaceId old(label & ~old_face_bit);
    paints.labels.set(face, old_labels[old]);
    paints.attributes.own_rows.set(face, old_rows[old]);
  }
  return std::make_shared<MapValue>(std::make_shared<const Subdivision>(std::move(map)), std::move(paints));
}

StylePtr stroke_alone(const StylePtr& style) {
  if (!style || (!style->fill.visible() && !style->group)) return style;
  Style stroke = *style;
  stroke.fill = {};
  stroke.opacity = total_opacity(*style);
  stroke.group = nullptr;
  return std::make_shared<const Style>(std::move(stroke));
}

geometry::map::Role role_of(const StylePtr& style) {
  const bool stroked = what_a_pen_draws(style) == PenDraws::stroke;
  return {stroked ? geometry::map::Ink::stroked : geometry::map::Ink::unstroked, visible_fill(style).visible()};
}

}  // namespace planeflow::nodes
