// Reading one kind of object as another.
#include "engine/language/object.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "engine/language/format.hpp"
#include "engine/language/host.hpp"
#include "engine/language/members.hpp"
#include "engine/language/result.hpp"

namespace planeflow::engine {
namespace {

using Kind = Unknown::Kind;

thread_local int list_depth = 0;

bool is(const Object& object, Kind kind) {
  const auto* unknown = std::get_if<Unknown>(&object);
  return unknown && unknown->kind == kind;
}

Object pair_of(const List& list) {
  if (list.is_record() || list.items.size() != 2) {
    throw Misuse(fmt::format("expected a number or a point, not {}",
                             list.is_record() ? "a record" : "a list of " + std::to_string(list.items.size())));
  }
  const WithinList within;
  const Object x = as_number(list.items[0]), y = as_number(list.items[1]);
  if (!std::holds_alternative<double>(x) || !std::holds_alternative<double>(y)) return Unknown{Kind::point};
  return Pair{std::get<double>(x), std::get<double>(y)};
}

Object frozen_list(const List& list) {
  const WithinList within;
  List copy{{}, list.names};
  bool is_known = true;
  for (const BindingPtr& item : list.items) {
    Object value = frozen(item);
    is_known = is_known && !std::holds_alternative<Unknown>(value);
    copy.items.push_back(std::make_shared<const Binding>(std::move(value), item->index()));
  }
  return is_known ? Object(std::make_shared<const List>(std::move(copy))) : Unknown{};
}

std::string describe_unknown(const Unknown& unknown) {
  // clang-format off
  switch (unknown.kind) {
    case Kind::number: return "a number";
    case Kind::point: return "a point";
    case Kind::text: return "a text";
    case Kind::result: return fmt::format("the {} {}", unknown.type->name, quote(unknown.name));
    case Kind::element: return "an element of " + quote(unknown.name);
    case Kind::anything: break;
  }
  // clang-format on
  return "a result";
}

}  // namespace

BindingPtr List::find(std::string_view name) const {
  const auto found = std::ranges::find(names, name);
  return found == names.end() ? nullptr : items[found - names.begin()];
}

Mistake Misuse::at(Place place) const {
  Mistake mistake(place, what());
  mistake.certain = certain;
  return mistake;
}

WithinList::WithinList() : nesting_(list_depth) {
  if (nesting_.too_deep()) throw Misuse(Nesting::refusal("lists") + "; see that no param contains itself", true);
}

Object settled(Object object) {
  if (const auto* binding = std::get_if<BindingPtr>(&object)) object = Object((*binding)->meaning());
  if (const auto* node = std::get_if<NodeName>(&object)) return node->host->read(*node);
  return object;
}

Object as_quantity(Object object) {
  if (const auto* binding = std::get_if<BindingPtr>(&object)) object = Object((*binding)->value());
  if (std::holds_alternative<double>(object) || std::holds_alternative<Pair>(object)) return object;
  if (const auto* list = std::get_if<ListPtr>(&object)) return pair_of(**list);
  if (const auto* text = std::get_if<Text>(&object)) {
    if (const auto number = text->number ? text->number : parse_number(text->text)) return *number;
    throw Misuse("expected a number, not " + describe(object));
  }
  if (is(object, Kind::text)) return Unknown{Kind::number};
  return position_of(settled(std::move(object)));
}

Object as_number(Object object) {
  const auto* binding = std::get_if<BindingPtr>(&object);
  const Object& given = binding ? (*binding)->value() : object;
  if (const auto* number = std::get_if<double>(&given)) return *number;
  if (const auto* node = std::get_if<NodeName>(&given)) {
    throw Misuse(fmt::format("expected a number, but '{0}' is a node; write one of its fields, as in {0}.width",
                             printable(node->name)));
  }
  if (std::holds_alternative<Element>(given) || is(given, Kind::element)) {
    throw Misuse(fmt::format("expected a number, not {}; add one of its fields or attributes, such as '.index'",
                             describe(given)),
                 true);
  }
  Object quantity = as_quantity(given);
  if (std::holds_alternative<Pair>(quantity) || is(quantity, Kind::point)) {
    throw Misuse("expected a number, not a point; its coordinates are '.x' and '.y'");
  }
  return quantity;
}

Object as_point(Object object) {
  Object quantity = as_quantity(std::move(object));
  if (std::holds_alternative<double>(quantity) || is(quantity, Kind::number)) {
    throw Misuse("expected a point, [x, y] or (x, y), not a number");
  }
  return quantity;
}

Object as_text(Object object, std::string_view format) {
  const Format how(format);
  if (const auto* binding = std::get_if<BindingPtr>(&object); binding && format.empty()) return (*binding)->text();
  if (!how.wants_number()) object = settled(std::move(object));
  if (const auto* text = std::get_if<Text>(&object); text && !how.wants_number()) {
    if (!how.pads_with_zeros() || !parse_number(text->text))
      return Text{how(text->text)};  // else it is a code, such as 007
  }
  Object quantity = as_quantity(std::move(object));
  if (const auto* number = std::get_if<double>(&quantity)) return Text{how(finite(*number))};
  if (const auto* point = std::get_if<Pair>(&quantity)) {
    return Text{fmt::format("({}, {})", how(finite((*point)[0])), how(finite((*point)[1])))};
  }
  return std::holds_alternative<Open>(quantity) ? quantity : Unknown{Kind::text};
}

Object frozen(Object object) {
  object = settled(std::move(object));
  if (const auto* list = std::get_if<ListPtr>(&object)) return frozen_list(**list);
  return object;
}

Object to_object(Datum datum) {
  if (const auto* number = std::get_if<double>(&datum)) return *number;
  if (const auto* point = std::get_if<Pair>(&datum)) return *point;
  return Text{std::get<std::string>(std::move(datum))};
}

std::string describe(const Object& object) {
  if (std::holds_alternative<double>(object)) return "a number";
  if (std::holds_alternative<Pair>(object)) return "a point";
  if (const auto* text = std::get_if<Text>(&object)) return "the text " + quote(text->text);
  if (const auto* list = std::get_if<ListPtr>(&object)) return (*list)->is_record() ? "a record" : "a list";
  if (const auto* unknown = std::get_if<Unknown>(&object)) return describe_unknown(*unknown);
  if (const auto* result = std::get_if<ResultPtr>(&object)) {
    return fmt::format("the {} {}", (*result)->type().name, quote((*result)->name()));
  }
  if (const auto* element = std::get_if<Element>(&object)) {
    return fmt::format("element {}{}", element->index, element->of ? " of " + quote(element->of->name()) : "");
  }
  return "this";
}

double finite(double number) {
  if (std::isfinite(number)) return number;
  throw Misuse(fmt::format("this comes to {}, but must be finite; look for {}", std::isnan(number) ? "nan" : "infinity",
                           std::isnan(number) ? "0 / 0 or the root of a negative number" : "a division by zero"));
}

}  // namespace planeflow::engine
