// Which element of a value lies under the pointer, and what to say of it.
#pragma once

#include "engine/json.hpp"
#include "engine/value.hpp"
#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/values/lazy.hpp"

namespace planeflow::nodes {

/// For a map's faces, and for shapes and points; in other values it finds nothing. Safe for many threads.
class Pointer {
 public:
  /// What has paint there, or is a face; or else any closed shape around the point.
  enum class Aim : std::uint8_t { paint, inside };

  explicit Pointer(engine::ValuePtr value) : value_(std::move(value)) {}

  std::optional<std::size_t> find(geometry::Point p, double reach, Aim aim) const;
  /// As engine::Picture::element_at.
  engine::Json describe(std::size_t index, geometry::Point p, double reach) const;

 private:
  /// Made at the first question, since most pictures are replaced before anyone points at them.
  struct Index {
    std::shared_ptr<const engine::Elements> elements;
    geometry::BoxTree boxes;
  };

  Index make_index() const;
  const Index& index() const {
    return index_.get([&] { return make_index(); });
  }

  engine::ValuePtr value_;
  Lazy<Index> index_;
};

}  // namespace planeflow::nodes
