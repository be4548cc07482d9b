#include "nodes/values/face_elements.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "nodes/values/curve_elements.hpp"
#include "nodes/values/json.hpp"

namespace planeflow::nodes {
namespace {

using engine::Datum;
using engine::Json;
using engine::ValuePtr;
using geometry::Curves;
using geometry::map::FaceId;

}  // namespace

geometry::Box face_bounds(const geometry::map::Subdivision& map, FaceId face) {
  geometry::Box box;
  map.topology.walk(map.topology.contours[map.topology.faces[face].outer].start, [&](geometry::map::HalfEdgeId half) {
    map.for_each_stretch(half, [&](const geometry::map::Stretch& stretch) { box.add(stretch.a); });
  });
  return box;
}

Curves face_shapes(const MapValue& map, std::span<const FaceId> faces, std::vector<AttributeRow> rows) {
  FacePaints tiles{.styles = map.paints().styles};
  const auto mosaic = std::make_shared<const StyleGroup>(StyleGroup{.mosaic = true});
  for (StylePtr& style : tiles.styles) {
    Style tile = *style;
    tile.group = mosaic;
    style = std::make_shared<const Style>(std::move(tile));
  }
  std::vector<std::vector<geometry::Path>> outlines = trace_faces(map.map(), faces);
  Curves shapes(faces.size());
  geometry::parallel_for(faces.size(), 1024, [&](std::size_t i) {
    shapes[i] = {.paths = std::move(outlines[i]), .style = tiles.style(map.paints().labels[faces[i]])};
    if (!rows.empty()) shapes[i].style = with_attributes(shapes[i].style, std::move(rows[i]));
  });
  return shapes;
}

Faces::Faces(const ValuePtr& map)
    : Collection(CurvesValue::kind),
      value_(std::static_pointer_cast<const MapValue>(map)),
      faces_(faces_in_order(value_->map())),
      indices_(value_->map().topology.faces.size()),
      names_(value_->paints().attributes.names()) {
  for (std::uint32_t i = 0; i < faces_.size(); ++i) indices_[faces_[i].index] = i;
}

const AttributeRow& Faces::row(std::size_t index) const {
  static const AttributeRow none;
  if (names_.empty()) return none;
  return rows_.get([&] { return value_->paints().attributes.of(value_->map(), faces_); })[index];
}

StylePtr Faces::paint(std::size_t index) const {
  return value_->paints().style(value_->paints().labels[faces_[index]]);
}

std::optional<double> Faces::relation(std::size_t index, std::string_view name) const {
  if (name == "neighbors") return neighbors(value_->map(), faces_[index]).size();
  if (name != "depth" && name != "parent") return std::nullopt;
  const auto [parent, depth] = nesting_.get([&] { return nesting_of(value_->map().topology); })[faces_[index].index];
  if (name == "depth") return depth;
  return parent == geometry::map::unbounded_face ? -1.0 : indices_[parent.index];
}

ValuePtr Faces::value(std::size_t index) const {
  Curves alone(1);
  alone.front() = {.paths = trace_face(value_->map(), faces_[index]),
                   .style = planeflow::with_attributes(paint(index), row(index))};
  return make_curves(std::move(alone));
}

Datum Faces::field(std::size_t index, const engine::Field& field) const {
  if (field.name == "area") return value_->map().topology.faces[faces_[index]].area;
  if (field.name == "centroid") return to_pair(centroid(value_->map(), faces_[index]));
  const auto box = [&] { return face_bounds(value_->map(), faces_[index]); };
  if (field.name == "center") return to_pair(box().center());
  if (field.name == "min" || field.name == "max") return to_pair(field.name == "min" ? box().min : box().max);
  if (field.name == "width" || field.name == "height") return field.name == "width" ? box().width() : box().height();
  if (const std::optional<double> number = relation(index, field.name)) return *number;
  if (std::optional<Datum> datum = paint_field(paint(index), field.name)) return std::move(*datum);
  Curves alone(1);
  alone.front().paths = trace_face(value_->map(), faces_[index]);
  return read_field(CurvesValue(std::move(alone)), field);
}

std::optional<Datum> Faces::attribute(std::size_t index, std::string_view name) const {
  if (std::ranges::find(names_, name) != names_.end()) {
    if (std::optional<Datum> given = find_attribute(row(index), name)) return given;
  }
  return relation(index, name);
}

std::vector<std::string> Faces::attribute_names(std::size_t index) const {
  std::vector<std::string> names = nodes::attribute_names(row(index));
  for (const std::string_view name : face_relations) {
    if (!find_attribute(row(index), name)) names.emplace_back(name);
  }
  return names;
}

ValuePtr Faces::chosen(std::span<const std::size_t> indices) const {
  return std::make_shared<const CurvesValue>(std::make_shared<const ChosenFaces>(
      value_, std::vector(indices.begin(), indices.end()), weak_from_this().lock()));
}

Curves Faces::shapes(std::span<const std::size_t> indices) const {
  std::vector<FaceId> faces;
  std::vector<AttributeRow> rows;
  for (const std::size_t index : indices) {
    faces.push_back(faces_[index]);
    if (!names_.empty()) rows.push_back(row(index));
  }
  AttributeTable table = rows.empty() ? AttributeTable{faces.size()} : tabulated(rows);
  for (const std::string_view name : face_relations) {
    if (table.find(name)) continue;
    std::vector<double> values(faces.size());
    geometry::parallel_for(faces.size(), 1024, [&](std::size_t i) { values[i] = *relation(indices[i], name); });
    table.columns.push_back({std::string(name), AttributeColumn::Form::number, std::move(values)});
  }
  return face_shapes(*value_, faces, rows_of(std::move(table)));
}

ValuePtr Faces::with_attributes(AttributeTable more) const {
  FacePaints paints = value_->paints();
  paints.attributes.overlay(faces_, std::move(more));
  return value_->repainted(std::move(paints));
}

Json Faces::describe(std::size_t index) const {
  const geometry::map::Subdivision& map = value_->map();
  const FaceId face = faces_[index];
  std::vector<std::uint32_t> beside;
  for (const FaceId other : neighbors(map, face)) beside.push_back(indices_[other.index]);
  std::ranges::sort(beside);
  Json indices = Json::array();
  for (const std::uint32_t other : beside) indices.push(other);
  const StylePtr style = paint(index);
  Json json = Json::object()
                  .set("area", map.topology.faces[face].area)
                  .set("point", to_json(geometry::map::FaceShape(map, face).inner_point()))
                  .set("holes", map.topology.hole_count(face))
                  .set("neighbors", std::move(indices))
                  .set("color", style ? Json(style->fill.color.hex()) : Json());
  for (const char* name : {"depth", "parent"}) json.set(name, static_cast<std::int64_t>(*relation(index, name)));
  describe_attributes(json, row(index));
  return json;
}

Curves ChosenFaces::traced() const { return faces_ ? faces_->shapes(indices_) : Faces(map_).shapes(indices_); }

void ChosenFaces::write(engine::Writer& out) const {
  out.part(map_);
  out.array(indices_);
}

std::shared_ptr<const ChosenFaces> ChosenFaces::read(engine::Reader& in) {
  ValuePtr map = in.part(MapValue::kind);
  return std::make_shared<const ChosenFaces>(std::move(map), in.array<std::size_t>());
}

}  // namespace planeflow::nodes
