// What `render`, `preview`, `style` and `transform` ask of a value, whatever its type.
#include "nodes/values/drawable.hpp"

#include <stdexcept>

namespace planeflow::nodes {
namespace {

[[noreturn]] void refuse(const engine::Value& value, const std::string& treatment) {
  throw std::runtime_error("a value of type " + std::string(value.type().name) + " cannot be " + treatment);
}

}  // namespace

engine::ValuePtr Drawable::restyled(const StyleChange& /*change*/) const { refuse(*this, "styled"); }

engine::ValuePtr Drawable::transformed(const geometry::Affine& /*matrix*/) const { refuse(*this, "transformed"); }

const Drawable& as_drawable(const engine::Value& value) {
  const auto* drawable = dynamic_cast<const Drawable*>(&value);
  if (!drawable) refuse(value, "drawn");
  return *drawable;
}

}  // namespace planeflow::nodes
