// A node that is ready to run.
#include "engine/graph/task.hpp"

#include <algorithm>

namespace planeflow::engine {
namespace {

const ValueType::Conversion* find_conversion(const ValueType& from, const ValueType& to) {
  for (const ValueType::Conversion& conversion : from.conversions) {
    if (conversion.to == &to) return &conversion;
  }
  return nullptr;
}

}  // namespace

const Argument* Task::find(std::string_view key) const {
  for (const Argument& argument : arguments) {
    if (argument.key->name == key) return &argument;
  }
  return nullptr;
}

const Argument* Task::outputs() const {
  for (const Argument& argument : arguments) {
    if (argument.key->kind == Key::Kind::outputs) return &argument;
  }
  return nullptr;
}

Diagnostic Task::diagnose(Diagnostic::Severity severity, std::string_view key, std::string text) const {
  const Argument* argument = find(key);
  Diagnostic diagnostic{severity, {argument ? argument->place : place, std::move(text)}, {}};
  diagnostic.add_notes(trail.get());
  return diagnostic;
}

const NodeType& join_node() {
  static const NodeType type{
      .op = "repeat", .keys = {Key::input("each", "", {})}, .run = [](Context& node) { return node.value("each"); }};
  return type;
}

const NodeType& literal_node() {
  static const NodeType type{.op = "[x, y]", .keys = {Key::numbers("at", "")}, .run = [](Context& node) {
                               const std::span<const double> numbers = node.numbers("at");
                               std::vector<Pair> points(numbers.size() / 2);
                               for (std::size_t i = 0; i < points.size(); ++i)
                                 points[i] = {numbers[2 * i], numbers[2 * i + 1]};
                               return node.input_type("at")->from_pairs(points);
                             }};
  return type;
}

const ValueType* common_type(std::span<const ValueType* const> given, std::span<const ValueType* const> accepted) {
  for (const bool convert : {false, true}) {
    for (const ValueType* type : accepted) {
      const auto fits = [&](const ValueType* from) {
        return from == type || (convert && from && find_conversion(*from, *type));
      };
      if ((given.size() == 1 || type->join) && std::all_of(given.begin(), given.end(), fits)) return type;
    }
  }
  return nullptr;
}

ValuePtr convert_and_join(std::span<const ValuePtr> values, const ValueType& type) {
  std::vector<ValuePtr> converted(values.begin(), values.end());
  for (ValuePtr& value : converted) {
    if (&value->type() != &type) value = find_conversion(value->type(), type)->convert(*value);
  }
  return converted.size() == 1 ? converted[0] : type.join(converted);
}

}  // namespace planeflow::engine
