#include "nodes/values/drawable.hpp"

#include <stdexcept>

namespace planeflow::nodes {
namespace {

[[noreturn]] void refuse(const engine::Value& value, const std::string& treatment) {
  throw std::runtime_error("a value of type " + std::string(value.type().name) + " cannot be " + treatment);
}

using engine::Datum;
using geometry::Box;

template <Datum (*Read)(const Box&)>
Datum of_bounds(const engine::Value& value) {
  const Box box = as_drawable(value).bounds();
  return box.empty() ? Datum() : Read(box);
}

Datum min_of(const Box& box) { return to_pair(box.min); }
Datum max_of(const Box& box) { return to_pair(box.max); }
Datum center_of(const Box& box) { return to_pair(box.center()); }
Datum width_of(const Box& box) { return box.width(); }
Datum height_of(const Box& box) { return box.height(); }

}  // namespace

engine::ValuePtr Drawable::restyled(const StyleChange& /*change*/) const { refuse(*this, "styled"); }

engine::ValuePtr Drawable::transformed(const geometry::Affine& /*matrix*/) const { refuse(*this, "transformed"); }

std::vector<engine::Field> with_bounds_fields(std::vector<engine::Field> fields) {
  using engine::Field;
  using enum Field::Kind;
  for (const Field& field : {Field{"min", point, of_bounds<min_of>}, Field{"max", point, of_bounds<max_of>},
                             Field{"center", point, of_bounds<center_of>}, Field{"width", number, of_bounds<width_of>},
                             Field{"height", number, of_bounds<height_of>}}) {
    if (std::ranges::count(fields, field.name, &Field::name) == 0) fields.push_back(field);
  }
  return fields;
}

const Drawable& as_drawable(const engine::Value& value) {
  const auto* drawable = dynamic_cast<const Drawable*>(&value);
  if (!drawable) refuse(value, value.type().elements ? "drawn; make shapes of its elements with `repeat`" : "drawn");
  return *drawable;
}

}  // namespace planeflow::nodes
