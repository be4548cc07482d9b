// The bounded faces of a map, as shapes and as elements.
#pragma once

#include <mutex>

#include "nodes/geometry/map/read/nesting.hpp"
#include "nodes/values/collection.hpp"
#include "nodes/values/map.hpp"

namespace planeflow::nodes {

/// A shape for each, in its colour, drawn with no seams between them. `rows` is empty, or has one for each.
geometry::Curves face_shapes(const MapValue& map, std::span<const geometry::map::FaceId> faces,
                             std::vector<AttributeRow> rows);

/// In the order of faces_in_order(). Besides its other attributes, each has `neighbors`, `depth` and `parent`.
class Faces final : public Collection {
 public:
  explicit Faces(const engine::ValuePtr& map);

  std::span<const geometry::map::FaceId> ids() const { return faces_; }

  std::size_t size() const override { return faces_.size(); }
  /// Without `neighbors`, `depth` and `parent`, which depend on the others.
  engine::ValuePtr value(std::size_t index) const override;
  engine::Datum field(std::size_t index, const engine::Field& field) const override;
  std::optional<engine::Datum> attribute(std::size_t index, std::string_view name) const override;
  std::vector<std::string> attribute_names(std::size_t index) const override;
  engine::ValuePtr chosen(std::span<const std::size_t> indices) const override;
  engine::ValuePtr with_attributes(AttributeTable more) const override;

  /// As `inspect --full` lists it.
  engine::Json describe(std::size_t index) const;

 private:
  const AttributeRow& row(std::size_t index) const;
  StylePtr paint(std::size_t index) const;
  /// Empty unless `name` is `neighbors`, `depth` or `parent`.
  std::optional<double> relation(std::size_t index, std::string_view name) const;

  std::shared_ptr<const MapValue> value_;
  std::vector<geometry::map::FaceId> faces_;
  std::vector<std::uint32_t> indices_;  // by face id
  std::vector<AttributeRow> rows_;      // empty if no face has attributes
  mutable std::once_flag nested_;
  mutable std::vector<geometry::map::Nesting> nesting_;
};

}  // namespace planeflow::nodes
