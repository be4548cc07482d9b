// The value `field`: distances on a raster, and how to colour them.
#pragma once

#include "nodes/geometry/distance/field.hpp"
#include "nodes/values/drawable.hpp"

namespace planeflow::nodes {

struct FieldColors {
  /// From distance 0 to the greatest; if `diverges`, from the least through 0, in the middle, to the greatest.
  std::vector<render::Color> palette;
  bool diverges = false;
  /// Steps of equal distance from 0 to the furthest; 0 for a smooth blend.
  std::uint32_t bands = 0;

  /// Dark at the curves and lighter with distance; if it diverges, blue inside and warm outside.
  static std::vector<render::Color> default_palette(bool diverges);
};

class FieldValue final : public Drawable {
 public:
  static const engine::ValueType kind;

  FieldValue(geometry::distances::Field field, FieldColors colors);

  const geometry::distances::Field& field() const { return field_; }

  void write(engine::Writer& out) const override;
  void describe(engine::Json& json, bool full) const override;
  geometry::Box bounds() const override { return field_.box; }
  render::Items draw(const Canvas& canvas) const override;

 private:
  render::Color color_of(double distance) const;

  geometry::distances::Field field_;
  FieldColors colors_;
  double least_, greatest_;
};

}  // namespace planeflow::nodes
