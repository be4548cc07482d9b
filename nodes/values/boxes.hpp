// The value `boxes`: boxes proven to hold a set.
#pragma once

#include "nodes/geometry/distance/quadtree.hpp"
#include "nodes/values/drawable.hpp"

namespace planeflow::nodes {

class BoxesValue final : public Drawable {
 public:
  static const engine::ValueType kind;

  explicit BoxesValue(geometry::distances::BoxCover cover, StylePtr style = nullptr);

  void write(engine::Writer& out) const override;
  void describe(engine::Json& json, bool full) const override;
  geometry::Box bounds() const override;
  /// Boxes much smaller than a pixel are drawn a few as one.
  render::Items draw(const Canvas& canvas) const override;
  engine::ValuePtr restyled(const StyleChange& change) const override;

 private:
  geometry::distances::BoxCover cover_;
  StylePtr style_;
};

}  // namespace planeflow::nodes
