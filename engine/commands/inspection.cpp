#include "engine/commands/inspection.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/graph/task.hpp"
#include "engine/language/scope.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

Json json_of(const Object& object) {
  if (const auto* number = std::get_if<double>(&object)) return *number;
  if (const auto* point = std::get_if<Pair>(&object)) return Json::array({(*point)[0], (*point)[1]});
  if (const auto* text = std::get_if<Text>(&object)) return text->text;
  const auto* list = std::get_if<ListPtr>(&object);
  if (!list) return describe(object);
  Json all = (*list)->is_record() ? Json::object() : Json::array();
  for (std::size_t i = 0; i < (*list)->items.size(); ++i) {
    Json item = json_of((*list)->items[i]->value());
    (*list)->is_record() ? all.set((*list)->names[i], std::move(item)) : all.push(std::move(item));
  }
  return all;
}

std::string_view type_of(const Object& object) {
  const auto* list = std::get_if<ListPtr>(&object);
  if (!list)
    return std::holds_alternative<double>(object) ? "number" : std::holds_alternative<Pair>(object) ? "point" : "text";
  if ((*list)->is_record()) return "record";
  const auto is_number = [](const BindingPtr& item) { return std::holds_alternative<double>(item->value()); };
  return (*list)->items.size() == 2 && std::ranges::all_of((*list)->items, is_number) ? "point" : "list";
}

}  // namespace

ValuePtr as_one(const std::vector<ValuePtr>& values, const Registry& registry) {
  if (values.size() == 1) return values[0];
  std::vector<const ValueType*> given;
  given.reserve(values.size());
  for (const ValuePtr& value : values) given.push_back(&value->type());
  const ValueType* type = joined_type(given, registry);
  return type ? convert_and_join(values, *type) : nullptr;
}

Json description_of(const Object& answer) {
  return Json::object().set("type", type_of(answer)).set("value", json_of(answer));
}

std::string for_reading(const Json& description) {
  const auto& fields = std::get<Json::Object>(description.content());
  std::size_t width = 0;
  for (const auto& [name, value] : fields) width = std::max(width, name.size());
  std::string text;
  for (const auto& [name, value] : fields) {
    const auto* word = std::get_if<std::string>(&value.content());
    const auto* list = std::get_if<Json::Array>(&value.content());
    const bool is_table = list && !list->empty() &&
                          (std::holds_alternative<Json::Array>(list->front().content()) ||
                           std::holds_alternative<Json::Object>(list->front().content()));
    if (!is_table) {
      text += fmt::format("{:<{}}  {}\n", name, width, word ? printable(*word) : value.dump());
      continue;
    }
    text += name + "\n";
    for (std::size_t i = 0; i < list->size(); ++i) text += fmt::format("{:>5}  {}\n", i, (*list)[i].dump());
  }
  return text;
}

}  // namespace planeflow::engine
