// Straight-line programs in one variable, t: building, differentiating and running them on doubles.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <tuple>
#include <vector>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry::formula {

// clang-format off
/// Truth is 1 or 0, and any number but 0 is true.
enum class Operation : std::uint32_t {
  // No operand.
  constant, variable,
  // One. `random` takes the last of a chain of seeds.
  negate, square, sqrt, exp, log, sin, cos, tan, asin, acos, atan, abs, floor, round, random,
  // Two. `seed` takes a number and the seed before it; anything but a seed starts the chain.
  add, subtract, multiply, divide, power, atan2, min, max, less, less_equal, equal, seed,
  // Three: the condition, the value if true, the value if false.
  select,
};
// clang-format on

/// The position of an instruction, which names its result.
using Register = std::uint32_t;

struct Instruction {
  Operation operation = Operation::constant;
  std::array<Register, 3> operands{};  ///< earlier instructions; 0 where unused
  double constant = 0;

  int operand_count() const;
};

/// Maps a list of seeds to a number in [0, 1).
using RandomFunction = double (*)(std::span<const double> seeds);

/// Computes a point from t.
struct Program {
  std::vector<Instruction> instructions;
  Register x = 0;
  Register y = 0;
  RandomFunction random = nullptr;  ///< needed only for Operation::random

  /// Arguments of roots, fractional powers, asin and acos are clamped to their domains, so that rounding at a domain's
  /// edge makes no NaN.
  Point operator()(double t) const;
  /// One instruction's result, given the results before it.
  double execute(const Instruction& instruction, const double* results, double t) const;
  /// The derivative by t, wherever the program has one.
  Program derivative() const;
};

/// Builds a program in which no instruction appears twice.
class ProgramBuilder {
 public:
  Register constant(double value);
  Register variable() { return apply(Operation::variable); }
  Register apply(Operation operation, Register a = 0, Register b = 0, Register c = 0);
  /// Whether a register is this very constant.
  bool holds(Register result, double value) const;
  /// Only the instructions that x and y need.
  Program finish(Register x, Register y, RandomFunction random = nullptr) const;

 private:
  Register add(const Instruction& instruction);

  std::vector<Instruction> instructions_;
  std::map<std::tuple<Operation, std::array<Register, 3>, std::uint64_t>, Register> known_;
};

}  // namespace planeflow::geometry::formula
