// The symbolic derivative of a program.
#include "nodes/geometry/formula/program.hpp"

namespace planeflow::geometry::formula {
namespace {

/// Copies a program and writes each instruction's derivative beside it. Terms that are 0 are left out, or the fourth
/// derivative would be many times longer.
class Differentiator {
 public:
  explicit Differentiator(const Program& program) : program_(program) {}

  Program run() {
    for (const Instruction& instruction : program_.instructions) {
      const Register value = out_.copy(instruction, values_);
      slopes_.push_back(slope_of(instruction, value));
      values_.push_back(value);
    }
    return out_.finish(slopes_[program_.x], slopes_[program_.y], program_.chance);
  }

 private:
  using enum Operation;

  Register operand(const std::vector<Register>& from, const Instruction& instruction, int k) const {
    return k < instruction.operand_count() ? from[instruction.operands[k]] : zero_;
  }

  Register negated(Register a) { return a == zero_ ? a : out_.apply(negate, a); }
  Register minus(Register a, Register b) { return plus(a, negated(b)); }
  Register over(Register a, Register b) { return a == zero_ ? a : out_.apply(divide, a, b); }
  Register squared(Register a) { return out_.apply(square, a); }
  Register choice(Register test, Register a, Register b) { return a == b ? a : out_.apply(select, test, a, b); }

  Register plus(Register a, Register b) {
    if (a == zero_ || b == zero_) return a == zero_ ? b : a;
    return out_.apply(add, std::min(a, b), std::max(a, b));
  }

  Register times(Register a, Register b) {
    if (a == zero_ || b == zero_) return zero_;
    if (a == one_ || b == one_) return a == one_ ? b : a;
    return out_.apply(multiply, std::min(a, b), std::max(a, b));
  }

  Register less_one(const Instruction& of, Register exponent) {
    const Instruction& source = program_.instructions[of.operands[1]];
    return source.operation == constant ? out_.constant(source.constant - 1) : minus(exponent, one_);
  }

  Register slope_of_noise(const Instruction& from, Register value) {
    Register sum = zero_;
    for (int axis = 0; axis < from.operand_count(); ++axis) {
      sum = plus(sum, times(out_.partial(value, axis), operand(slopes_, from, axis)));
    }
    return sum;
  }

  Register slope_of(const Instruction& from, Register value) {
    if (from.is_noise()) return slope_of_noise(from, value);
    const Register a = operand(values_, from, 0), b = operand(values_, from, 1);
    const Register da = operand(slopes_, from, 0), db = operand(slopes_, from, 1);
    // clang-format off
    switch (from.operation) {
      case variable: return one_;
      case negate: return negated(da);
      case square: return times(plus(a, a), da);
      case sqrt: return over(da, plus(value, value));
      case exp: return times(value, da);
      case log: return over(da, a);
      case sin: return times(out_.apply(cos, a), da);
      case cos: return negated(times(out_.apply(sin, a), da));
      case tan: return times(plus(one_, squared(value)), da);
      case asin: return over(da, out_.apply(sqrt, minus(one_, squared(a))));
      case acos: return negated(over(da, out_.apply(sqrt, minus(one_, squared(a)))));
      case atan: return over(da, plus(one_, squared(a)));
      case abs: return choice(out_.apply(less, a, zero_), negated(da), da);
      case add: return plus(da, db);
      case subtract: return minus(da, db);
      case multiply: return plus(times(da, b), times(a, db));
      case divide: return over(minus(da, times(value, db)), b);
      case power: return plus(times(times(b, out_.apply(power, a, less_one(from, b))), da),
                              times(times(value, out_.apply(log, a)), db));
      case atan2: return over(minus(times(b, da), times(a, db)), plus(squared(a), squared(b)));
      case min: return choice(out_.apply(less, b, a), db, da);
      case max: return choice(out_.apply(less, a, b), db, da);
      case select: return choice(a, db, operand(slopes_, from, 2));
      default: return zero_;  // constant between its jumps
    }
    // clang-format on
  }

  const Program& program_;
  ProgramBuilder out_;
  Register zero_ = out_.constant(0);
  Register one_ = out_.constant(1);
  std::vector<Register> values_, slopes_;  // in out_, for each instruction of program_
};

}  // namespace

Program Program::derivative() const { return Differentiator(*this).run(); }

}  // namespace planeflow::geometry::formula
