// An expression in `it`, which a node works out for each element of its input.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "engine/value.hpp"

namespace planeflow::engine {

/// All that does not depend on the element is already worked out. Safe to call from many threads. What it throws has
/// a caret and names the element; let that leave the node.
class ElementExpression {
 public:
  struct Body;
  explicit ElementExpression(std::shared_ptr<const Body> body) : body_(std::move(body)) {}

  bool uses_element() const;
  bool uses(std::uint32_t variable) const;

  /// A finite number, a point or a text. `elements` may be null unless uses_element().
  Datum operator()(const Elements* elements, std::size_t index, std::span<const double> variables = {}) const;
  /// Throws unless it is a number, which may be infinite.
  double number(const Elements* elements, std::size_t index, std::span<const double> variables = {}) const;

  const Body& body() const { return *body_; }

 private:
  std::shared_ptr<const Body> body_;
};

}  // namespace planeflow::engine
