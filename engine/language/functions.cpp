#include "engine/language/functions.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/support/limits.hpp"

namespace planeflow::engine {
namespace {

using Code = Instruction::Code;

/// A heading parses as a call whose arguments are bare names.
Program parse_heading(Yaml heading) {
  const auto wrong = [&] {
    return Mistake(heading.place(), fmt::format("expected a function's name and arguments, as in mid(p, q), not {}",
                                                heading.describe()));
  };
  Program call;
  try {
    call = parse_expression({heading});
  } catch (const Mistake&) {
    throw wrong();
  }
  const auto is_name = [](const Instruction& argument) { return argument.code == Code::name; };
  if (call.back().code != Code::call || !heading.text().starts_with(call.back().name) ||
      !std::all_of(call.begin(), call.end() - 1, is_name)) {
    throw wrong();
  }
  return call;
}

}  // namespace

Functions::Functions(Yaml definitions) {
  std::vector<std::string_view> in_order;
  for (std::size_t i = 0; i < definitions.size(); ++i) {
    const Yaml heading = definitions.key(i), body = definitions.value(i);
    const Program call = parse_heading(heading);
    if (!body.is_scalar()) {
      throw Mistake(body.place(), fmt::format("expected an expression, not {}; a point is (x, y)", body.describe()));
    }
    Function function{heading, {}, parse_expression({body})};
    for (const Instruction& argument : std::span(call).first(call.size() - 1)) {
      if (std::ranges::count(function.arguments, argument.name) > 0) {
        throw Mistake(argument.place(), fmt::format("two arguments are called {}", quote(argument.name)));
      }
      function.arguments.push_back(argument.name);
    }
    if (!by_name_.emplace(in_order.emplace_back(call.back().name), std::move(function)).second) {
      throw Mistake(heading.place(), fmt::format("the function {} is defined twice", quote(in_order.back())));
    }
    if (const Builtin* builtin = call.back().builtin) hidden_folds_ |= builtin->fold_bit();
  }
  Sizes sizes;
  Words callers;
  for (const std::string_view name : in_order) size_of(name, callers, sizes);
}

std::size_t Functions::size_of(std::string_view name, Words& callers, Sizes& known) const {
  if (const auto found = known.find(name); found != known.end()) return found->second;
  const Function& function = *find(name);
  if (const auto again = std::ranges::find(callers, name); again != callers.end()) {
    throw Mistake(function.heading.place(),
                  fmt::format("these functions form a cycle: {} -> {}; a function cannot use itself, but a part can, "
                              "through an `if`",
                              join({again, callers.end()}, " -> "), name));
  }
  if (callers.size() >= limits::nesting) throw Mistake(function.heading.place(), Nesting::refusal("functions"));
  callers.emplace_back(name);
  std::size_t size = function.body.size();
  for (const Instruction& instruction : function.body) {
    if (instruction.code == Code::call && find(instruction.name)) size += size_of(instruction.name, callers, known);
  }
  callers.pop_back();
  if (size > limits::expression_steps) {
    throw Mistake(
        function.heading.place(),
        fmt::format("with the functions that it uses, this passes the limit of {} steps", limits::expression_steps));
  }
  return known[name] = size;
}

const Function* Functions::find(std::string_view name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? nullptr : &found->second;
}

Words Functions::names() const {
  Words names;
  for (const auto& [name, function] : by_name_) names.emplace_back(name);
  std::ranges::sort(names);
  return names;
}

}  // namespace planeflow::engine
