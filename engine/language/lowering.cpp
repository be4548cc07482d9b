#include "engine/language/lowering.hpp"

#include <array>

#include <fmt/core.h>

#include "engine/language/algebra.hpp"
#include "engine/language/parser.hpp"

namespace planeflow::engine {
namespace {

using Code = Instruction::Code;

Steps constant(double number) { return {{{.constant = number}}}; }

Quantity<Steps> constant(const Object& object) {
  const Object quantity = as_quantity(object);
  if (const auto* point = std::get_if<Pair>(&quantity)) return {constant((*point)[0]), constant((*point)[1])};
  return {constant(std::get<double>(quantity))};
}

const Builtin& builtin_of(const Instruction& instruction) {
  const Builtin* builtin =
      instruction.code == Code::member ? find_builtin("." + std::string(instruction.name)) : instruction.builtin;
  if (builtin && builtin->is_algebra()) return *builtin;
  throw Misuse("here only numbers and points may depend on a variable");
}

Quantity<Steps> lower(std::span<const Instruction> code) {
  std::vector<Quantity<Steps>> stack;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const Instruction& instruction = code[at];
    try {
      if (instruction.code == Code::constant) {
        stack.push_back(constant(instruction.constant));
      } else if (instruction.code == Code::variable) {
        stack.push_back({{{{Expression::Op::variable, instruction.count}}}});
      } else if (instruction.code == Code::branch) {
        std::array operands{std::move(stack.back()), lower(code.subspan(at + 1, instruction.count)),
                            lower(code.subspan(at + 1 + instruction.count, instruction.else_count))};
        stack.back() = calculate(*instruction.builtin, operands);
        at += instruction.count + instruction.else_count;
      } else {
        const std::size_t count = instruction.code == Code::member ? 1 : instruction.count;
        Quantity<Steps> result = calculate(builtin_of(instruction), std::span(stack).last(count));
        stack.resize(stack.size() - count);
        stack.push_back(std::move(result));
      }
    } catch (const Misuse& misuse) {
      throw misuse.at(instruction.place());
    }
  }
  return std::move(stack.back());
}

}  // namespace

Expression lower(const Program& open) {
  Quantity<Steps> result = lower(std::span(open));
  if (result.y) throw Mistake(open.back().place(), "expected a number, not a point; its coordinates are '.x' and '.y'");
  return Expression(std::move(result.x.steps));
}

std::vector<Expression> lower_point(const Program& open) {
  Quantity<Steps> result = lower(std::span(open));
  if (!result.y) throw Mistake(open.back().place(), "expected a point, (x, y), not a number");
  return {Expression(std::move(result.x.steps)), Expression(std::move(result.y->steps))};
}

}  // namespace planeflow::engine
