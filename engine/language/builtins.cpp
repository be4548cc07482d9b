#include "engine/language/builtins.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include <fmt/core.h>

#include "engine/language/object.hpp"

namespace planeflow::engine {
namespace {

using Op = Expression::Op;

constexpr Builtin numeric(std::string_view name, Op op, std::uint32_t least, std::uint32_t most = 0) {
  return {name, Operation::arithmetic, least, std::max(least, most), op};
}

constexpr Builtin other(std::string_view name, Operation operation, std::uint32_t least, std::uint32_t most = 0) {
  return {name, operation, least, std::max(least, most)};
}

// clang-format off
constexpr auto builtins = std::to_array<Builtin>({
    numeric("+", Op::add, 2), numeric("-", Op::subtract, 2), numeric("*", Op::multiply, 2),
    numeric("/", Op::divide, 2), numeric("%", Op::modulo, 2), numeric("^", Op::power, 2),
    numeric("<", Op::less, 2), numeric("<=", Op::less_equal, 2), numeric(">", Op::greater, 2),
    numeric(">=", Op::greater_equal, 2), numeric("==", Op::equal, 2), numeric("!=", Op::not_equal, 2),
    numeric("and", Op::logical_and, 2), numeric("or", Op::logical_or, 2), numeric("not", Op::logical_not, 1),
    numeric("a sign", Op::negate, 1), numeric("if", Op::select, 3),

    numeric("sin", Op::sin, 1), numeric("cos", Op::cos, 1), numeric("tan", Op::tan, 1),
    numeric("asin", Op::asin, 1), numeric("acos", Op::acos, 1), numeric("atan", Op::atan, 1),
    numeric("atan2", Op::atan2, 2), other("rad", Operation::radians, 1), other("deg", Operation::degrees, 1),
    numeric("sqrt", Op::sqrt, 1), numeric("exp", Op::exp, 1), numeric("log", Op::log, 1), numeric("abs", Op::abs, 1),
    numeric("floor", Op::floor, 1), numeric("ceil", Op::ceil, 1), numeric("round", Op::round, 1),
    numeric("min", Op::min, 1, Builtin::any_count), numeric("max", Op::max, 1, Builtin::any_count),
    numeric("hypot", Op::hypot, 2, Builtin::any_count),
    numeric("random", Op::random, 1, Builtin::any_count), numeric("noise", Op::noise, 1, 3),

    other("(x, y)", Operation::point, 2), other(".x", Operation::x, 1), other(".y", Operation::y, 1),
    other("dist", Operation::dist, 2), other("dot", Operation::dot, 2), other("cross", Operation::cross, 2),
    other("unit", Operation::unit, 1), other("perp", Operation::perp, 1), other("angle", Operation::angle, 1),
    other("polar", Operation::polar, 2), other("lerp", Operation::lerp, 3), other("clamp", Operation::clamp, 3),
    other("smoothstep", Operation::smoothstep, 3),

    other("count", Operation::count, 1, 2), other("sum", Operation::sum, 1, 2), other("mean", Operation::mean, 1, 2),
    other("least", Operation::least, 1, 2), other("greatest", Operation::greatest, 1, 2),
    other("has", Operation::has, 2), other("names", Operation::names, 1),
    other("number", Operation::number, 1), other("days", Operation::days, 1),
    other("item", Operation::item, 2), other("get", Operation::get, 2, 3),
    other("${}", Operation::format, 2), other("''", Operation::concatenate, 1, Builtin::any_count)});
// clang-format on

using Named = std::pair<std::string_view, double>;

std::optional<double> find_in(std::span<const Named> table, std::string_view name) {
  const auto found = std::ranges::find(table, name, &Named::first);
  return found == table.end() ? std::nullopt : std::optional(found->second);
}

/// In 1/914,400 inch, of which each is a whole number: so 3cm is 30mm to the last bit, and shapes touch as typed.
constexpr auto unit_sizes =
    std::to_array<Named>({{"mm", 36000}, {"cm", 360000}, {"in", 914400}, {"pt", 12700}, {"px", 9525}});

}  // namespace

void Builtin::check_count(std::size_t arguments) const {
  if (least <= arguments && arguments <= most) return;
  const std::string wanted = least == most       ? count_of(least, "argument")
                             : most == any_count ? "at least " + count_of(least, "argument")
                                                 : fmt::format("{} to {}", least, count_of(most, "argument"));
  throw Misuse(fmt::format("'{}' takes {}, not {}", name, wanted, arguments));
}

const Builtin* find_builtin(std::string_view name) {
  const auto found = std::ranges::find(builtins, name, &Builtin::name);
  return found == builtins.end() ? nullptr : &*found;
}

Words builtin_function_names() {
  Words names;
  for (const Builtin& builtin : builtins) {
    if (is_identifier(builtin.name)) names.emplace_back(builtin.name);
  }
  return names;
}

std::optional<double> find_constant(std::string_view name) {
  static constexpr auto constants =
      std::to_array<Named>({{"pi", std::numbers::pi}, {"tau", 2 * std::numbers::pi}, {"true", 1}, {"false", 0}});
  return find_in(constants, name);
}

bool is_length_unit(std::string_view unit) { return find_in(unit_sizes, unit).has_value(); }

Words length_units() {
  Words names;
  names.reserve(unit_sizes.size());
  for (const auto& [name, size] : unit_sizes) names.emplace_back(name);
  return names;
}

double converted(double amount, std::string_view from, std::string_view to) {
  return from == to ? amount : amount * *find_in(unit_sizes, from) / *find_in(unit_sizes, to);
}

}  // namespace planeflow::engine
