// The keys that the map nodes share, and how they are read.
#pragma once

#include "nodes/ops/keys.hpp"
#include "nodes/values/face_elements.hpp"

namespace planeflow::nodes {

Key map_key(std::string_view name, std::string_view help);

/// The faces at the points of a key. Fails, naming the point and the nearest gap, if one is in no bounded face.
std::vector<geometry::map::FaceId> get_faces_at(const Context& node, std::string_view key,
                                                const geometry::map::Subdivision& map);

/// `in`, the selectors, and then `more`.
std::vector<Key> with_selectors(std::vector<Key> more);

/// A function of `it`, and of a face's area, perimeter, centroid, index, holes and whether it is filled.
Key face_expression_key(std::string_view name, std::string_view help);

/// The faces that a node's selectors choose.
class Selection {
 public:
  /// With `ordered`, they come by position; else in any order, which is faster. `later` is what evaluate() will get.
  Selection(const Context& node, bool ordered, const engine::ElementExpression* later = nullptr);

  std::span<const geometry::map::FaceId> faces() const { return faces_; }
  /// A paint_key()'s text. A gradient spans all the faces.
  render::Paint paint(const Context& node, std::string_view text) const;
  /// A face's position among all the map's faces. Needs `ordered`.
  std::uint32_t index(geometry::map::FaceId face) const { return indices_[face.index]; }
  /// A face_expression_key() on each face. Needs `ordered` if it uses the index.
  std::vector<double> evaluate(const engine::ElementExpression& expression) const;

 private:
  void keep_only(std::vector<geometry::map::FaceId> chosen);

  const MapValue& value_;
  std::optional<Faces> elements_;  // if an expression reads `it`
  std::vector<geometry::map::FaceId> faces_;
  std::vector<std::uint32_t> indices_;
};

}  // namespace planeflow::nodes
