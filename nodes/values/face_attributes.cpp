#include "nodes/values/face_attributes.hpp"

#include <set>
#include <utility>

#include "nodes/geometry/map/read/inside.hpp"
#include "nodes/values/pen.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Curves;
using geometry::map::FaceId;
using geometry::map::Label;
using geometry::map::Subdivision;

AttributeTable own_table(const FaceAttributes& attributes, std::span<const FaceId> faces) {
  if (!attributes.own) return {faces.size()};
  std::vector<std::size_t> rows;
  rows.reserve(faces.size());
  for (const FaceId face : faces) {
    const Label label = attributes.own_rows[face];
    rows.push_back(label == Label::none ? AttributeTable::no_row : static_cast<std::size_t>(label) - 1);
  }
  return attributes.own->chosen(rows);
}

std::vector<AttributeRow> inherited_rows(const FaceAttributes& attributes, const Subdivision& map,
                                         std::span<const FaceId> faces) {
  Curves shapes;
  for (const auto& batch : attributes.drawn) shapes.insert(shapes.end(), batch->begin(), batch->end());
  for (geometry::Shape& shape : shapes) keep_enclosing_paths(shape);
  std::vector<AttributeRow> rows;
  rows.reserve(faces.size());
  for (const geometry::Cover cover : covers_of(map, faces, shapes, map.working_tolerance(bounds(shapes)))) {
    rows.push_back(cover ? style_or_default(shapes[cover.top].style).attributes : AttributeRow());
  }
  return rows;
}

}  // namespace

std::vector<std::string> FaceAttributes::names() const {
  std::set<std::string_view> all;
  const AttributeTable* last = nullptr;
  const auto add = [&](const AttributeTable* table) {
    if (!table || table == std::exchange(last, table)) return;
    for (const AttributeColumn& column : table->columns) all.insert(column.name);
  };
  add(own.get());
  for (const auto& batch : drawn) {
    for (const geometry::Shape& shape : *batch) add(style_or_default(shape.style).attributes.table.get());
  }
  return {all.begin(), all.end()};
}

void FaceAttributes::add_drawn(std::shared_ptr<const Curves> curves) {
  if (!drawn.empty() || has_attributes(*curves)) drawn.push_back(std::move(curves));
}

void FaceAttributes::overlay(std::span<const FaceId> faces, AttributeTable more) {
  AttributeTable table = own_table(*this, faces);
  table.overlay(std::move(more));
  own = std::make_shared<const AttributeTable>(std::move(table));
  own_rows.by_face.assign(faces.empty() ? 0 : std::ranges::max(faces).index + 1, Label::none);
  for (std::uint32_t i = 0; i < faces.size(); ++i) own_rows.set(faces[i], Label{i + 1});
}

std::vector<AttributeRow> FaceAttributes::of(const Subdivision& map, std::span<const FaceId> faces) const {
  if (faces.empty() || empty()) return {};
  if (drawn.empty()) return rows_of(own_table(*this, faces));
  std::vector<AttributeRow> rows = inherited_rows(*this, map, faces);
  if (!own) return rows;
  AttributeTable table = tabulated(rows);
  table.overlay(own_table(*this, faces));
  return rows_of(std::move(table));
}

}  // namespace planeflow::nodes
