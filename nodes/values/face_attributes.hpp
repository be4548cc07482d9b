// The attributes of a map's faces: those of the last closed shape over each, under those that it was given itself.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"
#include "nodes/values/attributes.hpp"

namespace planeflow::nodes {

struct FaceAttributes {
  /// What was drawn, bottom first, from the first curves that had attributes. Faces look into it only when asked.
  std::vector<std::shared_ptr<const geometry::Curves>> drawn;
  /// Null, or what `attribute` has set: label k + 1 of `own_rows` stands for row k.
  std::shared_ptr<const AttributeTable> own;
  geometry::map::Labels own_rows;

  bool empty() const { return drawn.empty() && !own; }
  /// Those that any face may have.
  std::vector<std::string> names() const;

  void add_drawn(std::shared_ptr<const geometry::Curves> curves);
  /// Overlays a row on each of the faces, which are all of them.
  void overlay(std::span<const geometry::map::FaceId> faces, AttributeTable more);

  /// A row for each of the faces; or none at all, if no face has attributes.
  std::vector<AttributeRow> of(const geometry::map::Subdivision& map,
                               std::span<const geometry::map::FaceId> faces) const;
};

}  // namespace planeflow::nodes
