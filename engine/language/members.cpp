#include "engine/language/members.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "engine/language/host.hpp"
#include "engine/language/result.hpp"

namespace planeflow::engine {
namespace {

using Kind = Unknown::Kind;

Words field_names(const ValueType& type) {
  Words names;
  for (const Field& field : type.fields) names.emplace_back(field.name);
  return names;
}

Unknown unknown_of(const Field& field) {
  return {field.kind == Field::Kind::number  ? Kind::number
          : field.kind == Field::Kind::point ? Kind::point
                                             : Kind::text};
}

std::optional<Object> present(Datum datum) {
  if (std::holds_alternative<std::monostate>(datum)) return {};
  return to_object(std::move(datum));
}

/// A field of a result or an element.
Datum read(const Object& object, const Field& field) {
  try {
    if (const auto* result = std::get_if<ResultPtr>(&object)) return (*result)->field(field);
    const auto& element = std::get<Element>(object);
    return element.of ? element.of->element_field(element.index, field) : element.elements->field(element.index, field);
  } catch (const std::runtime_error& error) {
    throw Misuse(fmt::format("{}: {}", describe(object), error.what()), true);
  }
}

/// Of a result or an element, known or not; else null.
const ValueType* type_of(const Object& object) {
  if (const auto* result = std::get_if<ResultPtr>(&object)) return &(*result)->type();
  if (const auto* element = std::get_if<Element>(&object)) return &element->elements->type();
  const auto* unknown = std::get_if<Unknown>(&object);
  return unknown ? unknown->type : nullptr;
}

std::optional<Object> find_in_unknown(const Unknown& unknown, std::string_view name) {
  if (unknown.kind == Kind::anything || (unknown.kind == Kind::element && unknown.may_have_attributes))
    return Unknown{};
  const bool is_coordinate = unknown.kind == Kind::point && (name == "x" || name == "y");
  if (is_coordinate || (unknown.kind == Kind::element && name == "index")) return Unknown{Kind::number};
  const Field* field = unknown.type ? find_field(*unknown.type, name) : nullptr;
  return field ? std::optional<Object>(unknown_of(*field)) : std::nullopt;
}

std::optional<Object> find_in_settled(const Object& object, std::string_view name) {
  if (const auto* unknown = std::get_if<Unknown>(&object)) return find_in_unknown(*unknown, name);
  if (const auto* element = std::get_if<Element>(&object)) {
    if (auto attribute = element->elements->attribute(element->index, name)) return present(std::move(*attribute));
    if (name == "index") return static_cast<double>(element->index);
  }
  if (const ValueType* type = type_of(object)) {
    const Field* field = find_field(*type, name);
    return field ? present(read(object, *field)) : std::nullopt;
  }
  const auto* list = std::get_if<ListPtr>(&object);
  if (list && (*list)->is_record()) {
    const BindingPtr item = (*list)->find(name);
    return item ? std::optional<Object>(item) : std::nullopt;
  }
  if ((!list && !std::holds_alternative<Pair>(object)) || (name != "x" && name != "y")) return {};
  const Object point = as_point(object);
  if (const auto* pair = std::get_if<Pair>(&point)) return (*pair)[name == "x" ? 0 : 1];
  return Unknown{Kind::number};
}

Misuse missing_in_element(const Element& element, std::string_view name) {
  Words attributes = element.elements->attribute_names(element.index);
  const bool is_null = std::erase(attributes, name) > 0;
  if (!is_null && find_field(element.elements->type(), name)) {
    return Misuse(fmt::format("{} is empty, so it has no {}; `select` can leave such elements out", describe(element),
                              quote(name)),
                  true);
  }
  Words known = field_names(element.elements->type());
  known.insert(known.begin(), attributes.begin(), attributes.end());
  std::erase(known, name);
  for (std::string& attribute : attributes) attribute = quote(attribute);
  constexpr std::size_t most_listed = 24;
  if (attributes.size() > most_listed) {
    attributes[most_listed - 1] = fmt::format("{} more", attributes.size() - most_listed + 1);
    attributes.resize(most_listed);
  }
  const std::string guess = is_null ? "" : suggest(name, known, "");
  return Misuse(fmt::format("{} has {} {}; it has {}{}", describe(element), is_null ? "no value for" : "no",
                            quote(name), attributes.empty() ? "no other attributes" : list_of(attributes, "and"),
                            guess.empty() ? fmt::format("; get(..., {}, 0) gives a fallback", quote(name)) : guess),
                true);
}

Misuse missing(const Object& object, std::string_view name) {
  if (const auto* element = std::get_if<Element>(&object)) return missing_in_element(*element, name);
  if (const ValueType* type = type_of(object)) {
    if (find_field(*type, name))
      return Misuse(fmt::format("{} is empty, so it has no {}", describe(object), quote(name)), true);
    return Misuse(
        fmt::format("{} has no field {}{}", describe(object), quote(name), suggest(name, field_names(*type), "fields")),
        true);
  }
  if (const auto* list = std::get_if<ListPtr>(&object); list && (*list)->is_record()) {
    const Words names((*list)->names.begin(), (*list)->names.end());
    return Misuse(fmt::format("this record has no {}{}", quote(name), suggest(name, names, "names in it")), true);
  }
  return Misuse(fmt::format("{} has no field {}", describe(object), quote(name)));
}

/// Without asking for the result: in the param `file: logo.svg`, logo may well be the node that reads the file.
void refuse_unheard_of(const NodeName& node, std::string_view name) {
  const Words& fields = node.host->reading().fields;
  if (std::ranges::count(fields, name) > 0) return;
  std::string advice = suggest(name, fields, "");
  if (advice.empty())
    advice = fmt::format("; the fields are in the manual's page on graphs. If it is an attribute, write item({}, 0).{}",
                         node.name, name);
  throw Misuse(fmt::format("{} has no field {}{}", quote(node.name), quote(name), advice));
}

const Object& meaning_of(const Object& object) {
  const auto* binding = std::get_if<BindingPtr>(&object);
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): callers hold the object
  return binding ? (*binding)->meaning() : object;
}

std::size_t position_in(std::size_t size, double index, const Object& of) {
  if (index != std::floor(index)) {
    throw Misuse(fmt::format("an index is a whole number, not {}; use round() or floor()", format_number(index)), true);
  }
  const auto count = static_cast<double>(size);
  if (index < -count || index >= count) {
    throw Misuse(fmt::format("{} has {}, so there is no item {}{}", describe(of), count_of(size, "element"),
                             format_number(index), index == count && size > 0 ? "; the first is item 0" : ""),
                 true);
  }
  return static_cast<std::size_t>(index < 0 ? index + count : index);
}

}  // namespace

std::optional<Object> find_member(const Object& object, std::string_view name) {
  const Object meaning = meaning_of(object);
  if (const auto* binding = std::get_if<BindingPtr>(&object); binding && (*binding)->index() && name == "index") {
    const auto* list = std::get_if<ListPtr>(&meaning);
    if (!list || !(*list)->find(name)) return static_cast<double>(*(*binding)->index());
  }
  const auto* node = std::get_if<NodeName>(&meaning);
  if (!node) return find_in_settled(meaning, name);
  refuse_unheard_of(*node, name);
  return find_in_settled(node->host->read(*node), name);
}

Object member_of(const Object& object, std::string_view name) {
  if (std::optional<Object> found = find_member(object, name)) return std::move(*found);
  throw missing(settled(object), name);
}

Object position_of(const Object& object) {
  const ValueType* type = type_of(object);
  if (!type) return object;
  const Field *x = find_field(*type, "x"), *y = find_field(*type, "y");
  if (!x || !y) {
    const bool has_center = find_field(*type, "center") != nullptr && !find_field(*type, "columns");
    throw Misuse(fmt::format("{} is no point or number; add a field or an attribute{}", describe(object),
                             has_center ? ", such as '.center'" : ""),
                 true);
  }
  if (std::holds_alternative<Unknown>(object)) return Unknown{Kind::point};
  const Datum first = read(object, *x), second = read(object, *y);
  if (!std::holds_alternative<double>(first) || !std::holds_alternative<double>(second)) throw missing(object, "x");
  return Pair{std::get<double>(first), std::get<double>(second)};
}

Unknown element_of(const Unknown& result) {
  if (result.kind != Kind::result) return {};
  if (!result.type->element_type) throw Misuse(describe(result) + " has no elements", true);
  return {Kind::element, result.type->element_type, result.may_have_attributes, result.name};
}

Object collection(const Object& object) {
  Object all = settled(object);
  const auto* list = std::get_if<ListPtr>(&all);
  const auto* unknown = std::get_if<Unknown>(&all);
  if (unknown && (unknown->kind == Kind::anything || unknown->kind == Kind::result)) return all;
  if ((list && !(*list)->is_record()) || std::holds_alternative<ResultPtr>(all)) return all;
  throw Misuse("expected a list or a node, not " + describe(all));
}

Object names_in(const Object& object) {
  const Object whole = settled(object);
  const auto* list = std::get_if<ListPtr>(&whole);
  if (std::holds_alternative<Unknown>(whole)) return Unknown{};
  Words names;
  if (const auto* element = std::get_if<Element>(&whole)) {
    names = element->elements->attribute_names(element->index);
  } else if (list && (*list)->is_record()) {
    names.assign((*list)->names.begin(), (*list)->names.end());
  } else if (std::get<double>(count_of(whole)) > 0) {
    const WithinList within;
    return names_in(item_of(whole, 0.0));
  }
  List texts;
  for (std::string& name : names)
    texts.items.push_back(std::make_shared<const Binding>(Text{std::move(name)}, texts.items.size()));
  return std::make_shared<const List>(std::move(texts));
}

Object count_of(const Object& object) {
  const Object all = collection(object);
  if (const auto* list = std::get_if<ListPtr>(&all)) return static_cast<double>((*list)->items.size());
  if (const auto* result = std::get_if<ResultPtr>(&all)) return static_cast<double>((*result)->elements().size());
  element_of(std::get<Unknown>(all));
  return Unknown{Kind::number};
}

Object item_of(const Object& object, const Object& index) {
  const Object all = collection(object), position = as_number(index);
  if (const auto* unknown = std::get_if<Unknown>(&all)) return element_of(*unknown);
  const auto* number = std::get_if<double>(&position);
  if (!number) return Unknown{};
  if (const auto* list = std::get_if<ListPtr>(&all))
    return (*list)->items[position_in((*list)->items.size(), *number, all)];
  const auto& result = std::get<ResultPtr>(all);
  return Element{&result->elements(), position_in(result->elements().size(), *number, all), result};
}

}  // namespace planeflow::engine
