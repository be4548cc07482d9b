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
/// `noise1` to `noise3` are noise in so many coordinates.
enum class Operation : std::uint8_t {
  // No operand. The `parameter` is a second unknown, for functions of the plane; derivatives hold it fixed.
  constant, variable, parameter,
  // One. `random` takes the last of a chain of seeds.
  negate, square, sqrt, exp, log, sin, cos, tan, asin, acos, atan, abs, floor, round, random, noise1,
  // Two. `seed` takes a number and the seed before it; anything but a seed starts the chain.
  add, subtract, multiply, divide, power, atan2, min, max, less, less_equal, equal, seed, noise2,
  // Three. `select` takes the condition, the value if true and the value if false.
  select, noise3,
};
// clang-format on

/// The position of an instruction, which names its result.
using Register = std::uint32_t;

/// How often a function is differentiated by each of its operands.
using Orders = std::array<std::uint8_t, 3>;

struct Instruction {
  Operation operation = Operation::constant;
  Orders orders{};                     ///< of noise
  std::array<Register, 3> operands{};  ///< earlier instructions; 0 where unused
  double constant = 0;

  int operand_count() const;
  bool is_noise() const {
    return operation == Operation::noise1 || operation == Operation::noise2 || operation == Operation::noise3;
  }
};

/// The functions whose numbers the expression language defines, and what must be known of them for proofs.
struct Chance {
  /// In [0, 1).
  double (*random)(std::span<const double> seeds);
  /// A partial derivative of noise, which has two continuous ones everywhere, and all of them within a cell.
  double (*noise)(std::span<const double> at, Orders orders);
  /// At least its magnitude, anywhere.
  double (*noise_bound)(std::size_t dimensions, Orders orders);
  /// Numbers the cells along an axis, in order.
  double (*noise_cell)(std::size_t axis, double coordinate);
};

/// Computes a point from t.
struct Program {
  std::vector<Instruction> instructions;
  Register x = 0;
  Register y = 0;
  const Chance* chance = nullptr;  ///< needed only for random numbers and noise

  /// Arguments of roots, fractional powers, asin and acos are clamped to their domains, so that rounding at a domain's
  /// edge makes no NaN.
  Point operator()(double t, double parameter = 0) const;
  /// Of every instruction.
  std::vector<double> results_at(double t) const;
  /// One instruction's result, given the results before it.
  double execute(const Instruction& instruction, const double* results, double t, double parameter = 0) const;
  /// The derivative by t, wherever the program has one.
  Program derivative() const;
};

/// Builds a program in which no instruction appears twice.
class ProgramBuilder {
 public:
  Register constant(double value);
  Register variable() { return apply(Operation::variable); }
  Register apply(Operation operation, Register a = 0, Register b = 0, Register c = 0);
  /// Another program's instruction, whose operands are now in `moved`.
  Register copy(Instruction instruction, std::span<const Register> moved);
  /// Another program's x and y, with these in place of its variable and its parameter.
  std::array<Register, 2> call(const Program& program, Register variable, Register parameter);
  /// The derivative of a result of noise by one of its coordinates.
  Register partial(Register noise, int axis);
  /// Whether a register is this very constant.
  bool holds(Register result, double value) const;
  /// Only the instructions that x and y need.
  Program finish(Register x, Register y, const Chance* chance = nullptr) const;

 private:
  Register add(const Instruction& instruction);

  std::vector<Instruction> instructions_;
  std::map<std::tuple<Operation, Orders, std::array<Register, 3>, std::uint64_t>, Register> known_;
};

}  // namespace planeflow::geometry::formula
