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

bool Task::is_given() const { return type == &literal_node() || type == &element_node(); }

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

TaskIds Task::inputs() const {
  TaskIds all;
  for (const Argument& argument : arguments) all.insert(all.end(), argument.inputs.begin(), argument.inputs.end());
  return all;
}

Diagnostic Task::diagnose(Diagnostic::Severity severity, std::string_view key, std::string text) const {
  const Argument* argument = find(key);
  Diagnostic diagnostic{severity, {argument ? argument->place : place, std::move(text)}, {}};
  diagnostic.add_notes(trail.get());
  return diagnostic;
}

const NodeType& join_node() {
  static const NodeType type{
      .op = "join", .keys = {Key::input("each", "", {})}, .run = [](Context& node) { return node.value("each"); }};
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

const NodeType& element_node() {
  static const NodeType type{.op = "element", .keys = {Key::numbers("task and index", "")}};
  return type;
}

const NodeType& pending_node() {
  static const NodeType type{.op = "pending", .keys = {Key::layers("awaited", "")}};
  return type;
}

const ValueType& unknown_type() {
  static const ValueType type{.name = "unknown"};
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

const ValueType* joined_type(std::span<const ValueType* const> given, const Registry& registry) {
  if (given.empty()) {
    const auto first =
        std::ranges::find_if(registry.types(), [](const NodeType& op) { return op.result && op.result->join; });
    return first == registry.types().end() ? nullptr : first->result;
  }
  if (!given[0]) return nullptr;
  std::vector<const ValueType*> candidates{given[0]};
  for (const ValueType::Conversion& conversion : given[0]->conversions) candidates.push_back(conversion.to);
  return common_type(given, candidates);
}

ValuePtr convert_and_join(std::span<const ValuePtr> values, const ValueType& type) {
  std::vector<ValuePtr> converted(values.begin(), values.end());
  for (ValuePtr& value : converted) {
    if (&value->type() != &type) value = find_conversion(value->type(), type)->convert(*value);
  }
  return converted.size() == 1 ? converted[0] : type.join(converted);
}

}  // namespace planeflow::engine
