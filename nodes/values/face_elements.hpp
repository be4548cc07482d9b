// The bounded faces of a map, as shapes and as elements.
#pragma once

#include "nodes/geometry/map/read/nesting.hpp"
#include "nodes/values/collection.hpp"
#include "nodes/values/lazy.hpp"
#include "nodes/values/map.hpp"

namespace planeflow::nodes {

/// Of a bounded face, to the map's tolerance.
geometry::Box face_bounds(const geometry::map::Subdivision& map, geometry::map::FaceId face);

/// A shape for each, in its colour, drawn with no seams between them. `rows` is empty, or has one for each.
geometry::Curves face_shapes(const MapValue& map, std::span<const geometry::map::FaceId> faces,
                             std::vector<AttributeRow> rows);

/// In the order of faces_in_order(). Besides its other attributes, each has `neighbors`, `depth` and `parent`.
class Faces final : public Collection, public std::enable_shared_from_this<Faces> {
 public:
  explicit Faces(const engine::ValuePtr& map);

  std::span<const geometry::map::FaceId> ids() const { return faces_; }

  std::size_t size() const override { return faces_.size(); }
  /// Without `neighbors`, `depth` and `parent`, which depend on the others.
  engine::ValuePtr value(std::size_t index) const override;
  /// The area, centroid and bounds are the map's own, right to its tolerance.
  engine::Datum field(std::size_t index, const engine::Field& field) const override;
  std::optional<engine::Datum> attribute(std::size_t index, std::string_view name) const override;
  std::vector<std::string> attribute_names(std::size_t index) const override;
  engine::ValuePtr chosen(std::span<const std::size_t> indices) const override;
  engine::ValuePtr with_attributes(AttributeTable more) const override;

  /// What chosen() stands for.
  geometry::Curves shapes(std::span<const std::size_t> indices) const;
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
  std::vector<std::string> names_;      // of the attributes that any face may have
  Lazy<std::vector<AttributeRow>> rows_;
  Lazy<std::vector<geometry::map::Nesting>> nesting_;
};

/// Some faces of a map, by their indices.
class ChosenFaces {
 public:
  /// `faces` are those of the map, if they are at hand.
  ChosenFaces(engine::ValuePtr map, std::vector<std::size_t> indices, std::shared_ptr<const Faces> faces = nullptr)
      : map_(std::move(map)), indices_(std::move(indices)), faces_(std::move(faces)) {}

  std::size_t size() const { return indices_.size(); }
  geometry::Curves traced() const;

  void write(engine::Writer& out) const;
  static std::shared_ptr<const ChosenFaces> read(engine::Reader& in);

 private:
  engine::ValuePtr map_;
  std::vector<std::size_t> indices_;
  std::shared_ptr<const Faces> faces_;
};

}  // namespace planeflow::nodes
