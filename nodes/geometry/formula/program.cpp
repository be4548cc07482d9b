#include "nodes/geometry/formula/program.hpp"

#include <bit>

namespace planeflow::geometry::formula {
namespace {

double draw(const Program& program, Register last_seed, const double* results) {
  std::vector<double> seeds;
  for (const Instruction* seed = &program.instructions[last_seed]; seed->operation == Operation::seed;
       seed = &program.instructions[seed->operands[1]]) {
    seeds.push_back(results[seed->operands[0]]);
  }
  std::reverse(seeds.begin(), seeds.end());
  return program.chance->random(seeds);
}

double noise_at(const Program& program, const Instruction& noise, const double* results) {
  const std::array at{results[noise.operands[0]], results[noise.operands[1]], results[noise.operands[2]]};
  return program.chance->noise(std::span(at).first(noise.operand_count()), noise.orders);
}

}  // namespace

int Instruction::operand_count() const {
  if (operation >= Operation::select) return 3;
  if (operation >= Operation::add) return 2;
  return operation >= Operation::negate ? 1 : 0;
}

double Program::execute(const Instruction& instruction, const double* results, double t, double parameter) const {
  const double a = results[instruction.operands[0]], b = results[instruction.operands[1]];
  // clang-format off
  switch (instruction.operation) {
    case Operation::constant: return instruction.constant;
    case Operation::variable: return t;
    case Operation::parameter: return parameter;
    case Operation::negate: return -a;
    case Operation::square: return a * a;
    case Operation::sqrt: return std::sqrt(std::max(a, 0.0));
    case Operation::exp: return std::exp(a);
    case Operation::log: return std::log(a);
    case Operation::sin: return std::sin(a);
    case Operation::cos: return std::cos(a);
    case Operation::tan: return std::tan(a);
    case Operation::asin: return std::asin(std::clamp(a, -1.0, 1.0));
    case Operation::acos: return std::acos(std::clamp(a, -1.0, 1.0));
    case Operation::atan: return std::atan(a);
    case Operation::abs: return std::abs(a);
    case Operation::floor: return std::floor(a);
    case Operation::round: return std::round(a);
    case Operation::random: return draw(*this, instruction.operands[0], results);
    case Operation::add: return a + b;
    case Operation::subtract: return a - b;
    case Operation::multiply: return a * b;
    case Operation::divide: return a / b;
    case Operation::power: return std::pow(b == std::floor(b) ? a : std::max(a, 0.0), b);
    case Operation::atan2: return std::atan2(a, b);
    case Operation::min: return std::min(a, b);
    case Operation::max: return std::max(a, b);
    case Operation::less: return a < b ? 1 : 0;
    case Operation::less_equal: return a <= b ? 1 : 0;
    case Operation::equal: return a == b ? 1 : 0;
    case Operation::seed: return 0;
    case Operation::noise1:
    case Operation::noise2:
    case Operation::noise3: return noise_at(*this, instruction, results);
    case Operation::select: return a != 0 ? b : results[instruction.operands[2]];
  }
  // clang-format on
  return 0;
}

Point Program::operator()(double t, double parameter) const {
  thread_local std::vector<double> scratch;
  if (scratch.size() < instructions.size()) scratch.resize(instructions.size());
  double* const results = scratch.data();
  for (std::size_t i = 0; i < instructions.size(); ++i) results[i] = execute(instructions[i], results, t, parameter);
  return {results[x], results[y]};
}

std::vector<double> Program::results_at(double t) const {
  std::vector<double> results(instructions.size());
  for (std::size_t i = 0; i < results.size(); ++i) results[i] = execute(instructions[i], results.data(), t);
  return results;
}

Register ProgramBuilder::add(const Instruction& instruction) {
  const auto [entry, is_new] = known_.try_emplace({instruction.operation, instruction.orders, instruction.operands,
                                                   std::bit_cast<std::uint64_t>(instruction.constant)},
                                                  static_cast<Register>(instructions_.size()));
  if (is_new) instructions_.push_back(instruction);
  return entry->second;
}

Register ProgramBuilder::constant(double value) { return add({.constant = value}); }

Register ProgramBuilder::apply(Operation operation, Register a, Register b, Register c) {
  // A square is known not to be negative, which a product of two ranges is not.
  if ((operation == Operation::multiply && a == b) || (operation == Operation::power && holds(b, 2))) {
    return apply(Operation::square, a);
  }
  if (operation == Operation::power && holds(b, 1)) return a;
  return add({.operation = operation, .operands = {a, b, c}});
}

std::array<Register, 2> ProgramBuilder::call(const Program& program, Register variable, Register parameter) {
  std::vector<Register> moved;
  moved.reserve(program.instructions.size());
  for (const Instruction& instruction : program.instructions) {
    moved.push_back(instruction.operation == Operation::variable    ? variable
                    : instruction.operation == Operation::parameter ? parameter
                                                                    : copy(instruction, moved));
  }
  return {moved[program.x], moved[program.y]};
}

Register ProgramBuilder::copy(Instruction instruction, std::span<const Register> moved) {
  for (int k = 0; k < 3; ++k)
    instruction.operands[k] = k < instruction.operand_count() ? moved[instruction.operands[k]] : 0;
  if (instruction.operation == Operation::constant || instruction.is_noise()) return add(instruction);
  return apply(instruction.operation, instruction.operands[0], instruction.operands[1], instruction.operands[2]);
}

Register ProgramBuilder::partial(Register noise, int axis) {
  Instruction instruction = instructions_[noise];
  ++instruction.orders[axis];
  return add(instruction);
}

bool ProgramBuilder::holds(Register result, double value) const {
  return instructions_[result].operation == Operation::constant && instructions_[result].constant == value;
}

Program ProgramBuilder::finish(Register x, Register y, const Chance* chance) const {
  std::vector<bool> needed(instructions_.size());
  needed[x] = true;
  needed[y] = true;
  for (std::size_t i = instructions_.size(); i-- > 0;) {
    for (int k = 0; needed[i] && k < instructions_[i].operand_count(); ++k) needed[instructions_[i].operands[k]] = true;
  }
  std::vector<Instruction> kept;
  std::vector<Register> moved(instructions_.size());
  for (std::size_t i = 0; i < instructions_.size(); ++i) {
    if (!needed[i]) continue;
    moved[i] = static_cast<Register>(kept.size());
    kept.push_back(instructions_[i]);
    for (Register& operand : kept.back().operands) operand = moved[operand];
  }
  return {std::move(kept), moved[x], moved[y], chance};
}

}  // namespace planeflow::geometry::formula
