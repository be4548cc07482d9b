#include "engine/language/numeric.hpp"

#include <array>

#include "engine/language/parser.hpp"

namespace planeflow::engine {
namespace {

using Code = Instruction::Code;
using Operand = Quantity<double>;

constexpr std::size_t most_operands = 12;

template <class Variant>
bool read_into(Operand& operand, const Variant& from) {
  const auto* number = std::get_if<double>(&from);
  const auto* point = std::get_if<Pair>(&from);
  if (number) operand = {*number};
  if (point) operand = {(*point)[0], (*point)[1]};
  return number || point;
}

/// Each step says whether it could be taken.
class Machine {
 public:
  Machine(const Element& it, std::span<const double> variables) : it_(it), variables_(variables) {}

  bool run(std::span<const Instruction> code) {
    for (std::size_t at = 0; at < code.size(); ++at) {
      const Instruction& instruction = code[at];
      if (instruction.code == Code::element) {
        ++at;
        if (at == code.size() || !push_member(code[at].name)) return false;
      } else if (instruction.code == Code::branch) {
        if (!choose(instruction, code.subspan(at + 1))) return false;
        at += instruction.count + instruction.else_count;
      } else if (!execute(instruction)) {
        return false;
      }
    }
    return true;
  }

  Operand& top() { return stack_[size_ - 1]; }

 private:
  template <class Variant>
  bool push(const Variant& from) {
    if (size_ >= most_operands) return false;
    return read_into(stack_[size_++], from);
  }
  bool push(double number) { return push(std::variant<double, Pair>(number)); }

  bool push_member(std::string_view name) {
    if (const std::optional<Datum> attribute = it_.elements->attribute(it_.index, name)) return push(*attribute);
    if (name == "index") return push(static_cast<double>(it_.index));
    const Field* field = find_field(it_.elements->type(), name);
    return field && push(it_.elements->field(it_.index, *field));
  }

  bool choose(const Instruction& head, std::span<const Instruction> branches) {
    const Operand& condition = stack_[--size_];
    if (condition.y) return false;
    return run(condition.x != 0 ? branches.first(head.count) : branches.subspan(head.count, head.else_count));
  }

  bool execute(const Instruction& instruction) {
    if (instruction.code == Code::variable) return push(variables_[instruction.count]);
    if (instruction.code == Code::constant) return push(instruction.constant);
    if (instruction.code == Code::call) {
      size_ -= instruction.count - 1;
      top() = call(*instruction.builtin, {&top(), instruction.count});
      return true;
    }
    if (!top().y || (instruction.name != "x" && instruction.name != "y")) return false;
    top() = {instruction.name == "x" ? top().x : *top().y};
    return true;
  }

  static Operand call(const Builtin& builtin, std::span<Operand> arguments) {
    const Operand &first = arguments.front(), &last = arguments.back();
    const bool is_one_step = builtin.operation == Operation::arithmetic && builtin.most <= 2 && !first.y && !last.y;
    if (!is_one_step) return calculate(builtin, arguments);
    const std::array operands{first.x, last.x};
    return {Expression::Step{builtin.op}.apply(operands.data())};
  }

  const Element& it_;
  std::span<const double> variables_;
  std::array<Operand, most_operands> stack_;
  std::size_t size_ = 0;
};

}  // namespace

bool is_numeric(const Program& open) {
  for (std::size_t i = 0; i < open.size(); ++i) {
    const Instruction& instruction = open[i];
    Operand constant;
    const bool fits = instruction.code == Code::constant  ? read_into(constant, instruction.constant)
                      : instruction.code == Code::call    ? instruction.builtin->is_algebra() && instruction.count > 0
                      : instruction.code == Code::element ? i + 1 < open.size() && open[i + 1].code == Code::member
                                                          : instruction.code != Code::length;
    if (!fits) return false;
  }
  return true;
}

std::optional<Quantity<double>> evaluate_numeric(const Program& open, const Element& it,
                                                 std::span<const double> variables) {
  try {
    Machine machine(it, variables);
    return machine.run(open) ? std::optional(machine.top()) : std::nullopt;
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

}  // namespace planeflow::engine
