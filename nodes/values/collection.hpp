// The elements of a standard value, with what `select` and `attribute` do to them.
#pragma once

#include "nodes/values/attributes.hpp"

namespace planeflow::nodes {

class Collection : public engine::Elements {
 public:
  /// These elements, in this order, as one value of type().
  virtual engine::ValuePtr chosen(std::span<const std::size_t> indices) const = 0;
  /// The whole value, with a row overlaid on the attributes of each element.
  virtual engine::ValuePtr with_attributes(AttributeTable more) const = 0;

  engine::ValuePtr value(std::size_t index) const override { return chosen({&index, 1}); }

 protected:
  using Elements::Elements;
};

/// Of curves, points, a map or a table.
inline std::shared_ptr<const Collection> collection_of(const engine::ValuePtr& value) {
  return std::dynamic_pointer_cast<const Collection>(value->type().elements(value));
}

}  // namespace planeflow::nodes
