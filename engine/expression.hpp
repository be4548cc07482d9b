// An arithmetic expression compiled to a postfix program.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace planeflow::engine {

/// Params are already bound, and every subexpression without a variable is folded into one constant.
/// Truth is 1 or 0, and any number but 0 is true.
class Expression {
 public:
  // clang-format off
  enum class Op : std::uint32_t {
    // No operand.
    constant, variable,
    // One.
    negate, logical_not, sin, cos, tan, asin, acos, atan, sqrt, exp, log, abs, floor, ceil, round,
    // Two. `modulo` takes the sign of its right side.
    add, subtract, multiply, divide, modulo, power, atan2, min, max, hypot,
    less, less_equal, greater, greater_equal, equal, not_equal, logical_and, logical_or,
    // Three: the condition, the value if true, the value if false.
    select,
    // Step::index seeds.
    random,
    // Step::index coordinates, one to three.
    noise,
  };
  // clang-format on

  /// Pops its operands, which were pushed from left to right, and pushes its result.
  struct Step {
    Op op = Op::constant;
    std::uint32_t index = 0;  ///< which variable, in the order declared; for `random` and `noise`, the operands
    double constant = 0;

    int operands() const;
    /// The result on doubles, for any op but `variable`.
    double apply(const double* operands) const;
  };

  /// The constant 0.
  Expression();
  /// Throws std::invalid_argument unless the program leaves exactly one number.
  explicit Expression(std::vector<Step> steps);

  /// Compiles a text that uses no params. Throws std::runtime_error.
  static Expression parse(std::string_view text, std::span<const std::string> variables = {});

  std::span<const Step> steps() const { return steps_; }
  /// The most numbers that are ever on the stack.
  int stack_size() const { return stack_size_; }
  bool uses(std::uint32_t variable) const;

  /// Safe to call from many threads.
  double operator()(std::span<const double> variables = {}) const;

 private:
  std::vector<Step> steps_;
  int stack_size_ = 0;
};

}  // namespace planeflow::engine
