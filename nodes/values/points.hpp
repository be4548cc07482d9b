// The value `points`: places, and their attributes.
#pragma once

#include "nodes/values/attributes.hpp"
#include "nodes/values/drawable.hpp"

namespace planeflow::nodes {

class PointsValue final : public Drawable {
 public:
  static const engine::ValueType kind;

  /// `attributes` and `styles` are empty, or have a row and a style for each point.
  explicit PointsValue(std::vector<geometry::Point> points, AttributeTable attributes = {},
                       std::vector<StylePtr> styles = {});

  const std::vector<geometry::Point>& points() const { return points_; }
  const AttributeTable& attributes() const { return attributes_; }
  const std::vector<StylePtr>& styles() const { return styles_; }
  StylePtr style(std::size_t point) const { return styles_.empty() ? nullptr : styles_[point]; }

  void write(engine::Writer& out) const override;
  void describe(engine::Json& json, bool full) const override;
  geometry::Box bounds() const override;
  /// As dots five strokes across.
  render::Items draw(const Canvas& canvas) const override;
  Marks marks() const override;
  engine::ValuePtr restyled(const StyleChange& change) const override;
  engine::ValuePtr transformed(const geometry::Affine& matrix) const override;

 private:
  std::vector<geometry::Point> points_;
  AttributeTable attributes_;
  std::vector<StylePtr> styles_;
};

engine::ValuePtr make_points(std::vector<geometry::Point> points, AttributeTable attributes = {});

/// What a node has found out about some points, over the attributes that they came with.
AttributeTable with_findings(AttributeTable attributes, std::vector<AttributeColumn> findings);

}  // namespace planeflow::nodes
