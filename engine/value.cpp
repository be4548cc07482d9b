// Reading the fields of values.
#include "engine/value.hpp"

#include <algorithm>

#include "engine/json.hpp"

namespace planeflow::engine {

const Field* find_field(const ValueType& type, std::string_view name) {
  const auto found = std::ranges::find(type.fields, name, &Field::name);
  return found == type.fields.end() ? nullptr : &*found;
}

Datum read_field(const Value& value, const Field& field) {
  if (field.of) return field.of(value);
  Json description = Json::object();
  value.describe(description, false);
  for (const auto& [name, json] : std::get<Json::Object>(description.content())) {
    if (name != field.name) continue;
    if (const auto* whole = std::get_if<std::int64_t>(&json.content())) return static_cast<double>(*whole);
    if (const auto* number = std::get_if<double>(&json.content())) return *number;
  }
  return {};
}

Datum Elements::field(std::size_t index, const Field& field) const { return read_field(*value(index), field); }

}  // namespace planeflow::engine
