// The value `map`: a planar map, and the paints of its faces.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"
#include "nodes/values/drawable.hpp"
#include "nodes/values/face_attributes.hpp"
#include "nodes/values/pen.hpp"

namespace planeflow::nodes {

/// The paints and attributes of a map's faces. It is all that a `fill` adds: the subdivision under it is shared.
struct FacePaints {
  geometry::map::Labels labels;
  /// Label k + 1 stands for the fill of styles[k].
  std::vector<StylePtr> styles;
  /// The filled shapes that were drawn, bottom first, for `color: source`.
  std::vector<std::shared_ptr<const geometry::Curves>> underlay;
  FaceAttributes attributes;

  /// Adds the paint if it is new. One that shows nothing is no label.
  geometry::map::Label label_for(const render::Paint& paint);
  /// Null for no label.
  StylePtr style(geometry::map::Label label) const;
};

class MapValue final : public Drawable, public std::enable_shared_from_this<MapValue> {
 public:
  static const engine::ValueType kind;

  /// `map` has no labels of its own.
  MapValue(std::shared_ptr<const geometry::map::Subdivision> map, FacePaints paints)
      : Drawable(kind), map_(std::move(map)), paints_(std::move(paints)) {}

  const geometry::map::Subdivision& map() const { return *map_; }
  const FacePaints& paints() const { return paints_; }
  /// A copy of the map with its labels, to be changed and given to make_map().
  geometry::map::Subdivision editable() const;
  engine::ValuePtr repainted(FacePaints paints) const { return std::make_shared<MapValue>(map_, std::move(paints)); }
  /// What is drawn of the edges: their sources' strokes, and no fills.
  geometry::Curves edges() const;

  void write(engine::Writer& out) const override;
  void describe(engine::Json& json, bool full) const override;
  geometry::Box bounds() const override { return map_->bounds(); }
  render::Items draw(const Canvas& canvas) const override;
  Marks marks() const override;
  std::vector<geometry::Point> free_ends() const override;
  /// A fill paints every bounded face.
  engine::ValuePtr restyled(const StyleChange& change) const override;
  engine::ValuePtr transformed(const geometry::Affine& matrix) const override;

 private:
  std::shared_ptr<const geometry::map::Subdivision> map_;
  FacePaints paints_;
};

/// The map's own labels replace those of `paints`, which are those of the value that it was copied from, if any.
engine::ValuePtr make_map(geometry::map::Subdivision map, FacePaints paints);

/// How an edge is drawn that came from a shape in this style: with no fill, and faded by itself.
StylePtr stroke_alone(const StylePtr& style);

/// What a map has to know of a style.
geometry::map::Role role_of(const StylePtr& style);

}  // namespace planeflow::nodes
