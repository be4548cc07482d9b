#include "engine/language/calls.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "engine/language/algebra.hpp"
#include "engine/language/members.hpp"
#include "engine/language/scope.hpp"
#include "engine/support/limits.hpp"
#include "engine/support/written.hpp"

namespace planeflow::engine {
namespace {

using Kind = Unknown::Kind;
using Op = Expression::Op;

bool is_comparison(const Builtin& builtin) { return builtin.op == Op::equal || builtin.op == Op::not_equal; }

bool is_ordering(const Builtin& builtin) { return builtin.op >= Op::less && builtin.op <= Op::greater_equal; }

/// Null unless it is a text that does not read as a number.
const Text* as_word(const Object& object) {
  const auto* binding = std::get_if<BindingPtr>(&object);
  const auto* text = std::get_if<Text>(binding ? &(*binding)->meaning() : &object);
  return text && !text->number && !parse_number(text->text) ? text : nullptr;
}

/// Of prepared operands. An Unknown of a known kind goes through as any of that kind, which finds mistakes early.
Object calculate(const Builtin& builtin, std::span<const Object> arguments) {
  std::vector<Quantity<double>> quantities(arguments.size());
  bool is_known = true;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (const auto* number = std::get_if<double>(&arguments[i])) {
      quantities[i].x = *number;
    } else if (const auto* point = std::get_if<Pair>(&arguments[i])) {
      quantities[i] = {(*point)[0], (*point)[1]};
    } else {
      const Kind kind = std::get<Unknown>(arguments[i]).kind;
      if (kind == Kind::anything) return Unknown{};
      if (kind == Kind::point) quantities[i].y = 0;
      is_known = false;
    }
  }
  const Quantity<double> result = calculate(builtin, quantities);
  if (!is_known) return Unknown{result.y ? Kind::point : Kind::number};
  return result.y ? Object(Pair{result.x, *result.y}) : result.x;
}

/// A text equals a number if it reads as that number.
Object compare(const Builtin& builtin, std::span<Object> sides) {
  for (const std::size_t side : {0, 1}) {
    // Beside a text, the param `A` is the letter, even if another param has that name.
    if (std::holds_alternative<Text>(sides[1 - side])) {
      if (const auto* binding = std::get_if<BindingPtr>(&sides[side]); binding && (*binding)->may_be_text())
        sides[side] = (*binding)->text();
    }
  }
  for (Object& side : sides) side = settled(std::move(side));
  if (std::ranges::any_of(sides, [](const Object& side) { return std::holds_alternative<Unknown>(side); })) {
    return Unknown{Kind::number};
  }
  const Text *first = std::get_if<Text>(&sides[0]), *second = std::get_if<Text>(&sides[1]);
  const auto truth = [&](bool equal) { return equal == (builtin.op == Op::equal) ? 1.0 : 0.0; };
  if (first && second)
    return truth(first->number && second->number ? first->number == second->number : first->text == second->text);
  if (const Text* text = first ? first : second; text && !text->number && !parse_number(text->text))
    return truth(false);
  for (Object& side : sides) side = as_quantity(std::move(side));
  return calculate(builtin, sides);
}

Object attribute(std::span<Object> arguments) {
  const Object name = as_text(std::move(arguments[1]));
  const auto* text = std::get_if<Text>(&name);
  if (!text) return Unknown{};
  if (arguments.size() == 2) return member_of(arguments[0], text->text);
  return find_member(arguments[0], text->text).value_or(std::move(arguments[2]));
}

Object has_attribute(std::span<Object> arguments) {
  const Object name = as_text(std::move(arguments[1]));
  const auto* text = std::get_if<Text>(&name);
  if (!text || std::holds_alternative<Unknown>(settled(arguments[0]))) return Unknown{Kind::number};
  return find_member(arguments[0], text->text) ? 1.0 : 0.0;
}

/// `read` gives nothing for a text that is not `what`.
Object read_from_text(Object object, std::optional<double> (*read)(std::string_view), std::string_view what) {
  object = settled(std::move(object));
  if (std::holds_alternative<Unknown>(object)) return Unknown{Kind::number};
  const auto* text = std::get_if<Text>(&object);
  if (const std::optional<double> number = text ? read(text->text) : std::nullopt) return *number;
  throw Misuse(fmt::format("expected {}, not {}", what, describe(object)), true);
}

Object concatenated(std::span<const Object> parts) {
  Text all;
  for (const Object& part : parts) {
    const auto* text = std::get_if<Text>(&part);
    if (!text) return Unknown{Kind::text};
    all.text += text->text;
  }
  if (all.text.size() > limits::text_bytes) {
    throw Misuse(fmt::format("this text grows past the limit of {} MB", limits::text_bytes >> 20));
  }
  return all;
}

}  // namespace

void prepare_operands(const Builtin& builtin, std::span<Object> arguments) {
  if (!builtin.is_algebra() || is_comparison(builtin)) return;
  for (Object& argument : arguments) {
    if (!is_ordering(builtin) || !as_word(argument)) argument = as_quantity(std::move(argument));
  }
}

Object call_builtin(const Builtin& builtin, std::span<Object> arguments) {
  const auto is_number = [](const Object& argument) { return std::holds_alternative<double>(argument); };
  if (builtin.operation == Operation::arithmetic && builtin.most == 2 && std::ranges::all_of(arguments, is_number)) {
    const std::array operands{std::get<double>(arguments[0]), std::get<double>(arguments[1])};
    return Expression::Step{builtin.op}.apply(operands.data());
  }
  if (is_ordering(builtin) && std::ranges::any_of(arguments, as_word)) {
    const Object first = as_text(arguments[0]), second = as_text(arguments[1]);
    if (!std::holds_alternative<Text>(first) || !std::holds_alternative<Text>(second)) return Unknown{Kind::number};
    const std::array order{
        static_cast<double>(compare_naturally(std::get<Text>(first).text, std::get<Text>(second).text)), 0.0};
    if (std::ranges::all_of(arguments, as_word)) return Expression::Step{builtin.op}.apply(order.data());
    for (Object& argument : arguments) argument = as_quantity(std::move(argument));
  }
  if (builtin.operation == Operation::number) {
    arguments[0] = settled(std::move(arguments[0]));
    if (is_number(arguments[0])) return arguments[0];
  }
  prepare_operands(builtin, arguments);
  // clang-format off
  switch (builtin.operation) {
    case Operation::count: return count_of(arguments[0]);
    case Operation::item: return item_of(arguments[0], arguments[1]);
    case Operation::get: return attribute(arguments);
    case Operation::has: return has_attribute(arguments);
    case Operation::names: return names_in(arguments[0]);
    case Operation::number: return read_from_text(std::move(arguments[0]), amount_in, "a text with one number in it");
    case Operation::days: return read_from_text(std::move(arguments[0]), days_since_1970, "a date such as '2025-06-01' or '1.6.2025'");
    case Operation::format: return as_text(std::move(arguments[0]), std::get<Text>(arguments[1]).text);
    case Operation::concatenate: return concatenated(arguments);
    default: return is_comparison(builtin) ? compare(builtin, arguments) : calculate(builtin, arguments);
  }
  // clang-format on
}

}  // namespace planeflow::engine
