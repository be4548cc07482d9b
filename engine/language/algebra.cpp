#include "engine/language/algebra.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include "engine/language/object.hpp"
#include "engine/support/limits.hpp"

namespace planeflow::engine {
namespace {

using Op = Expression::Op;
using Step = Expression::Step;

constexpr double degree = std::numbers::pi / 180;

// What differs between the two kinds of number.

Step step_of(Op op, std::size_t operands) { return {op, op >= Op::random ? static_cast<std::uint32_t>(operands) : 0}; }

double combine(Op op, std::span<double> operands) { return step_of(op, operands.size()).apply(operands.data()); }

Steps combine(Op op, std::span<Steps> operands) {
  const auto is_constant = [](const Steps& of) { return of.steps.back().op == Op::constant; };
  if (std::ranges::all_of(operands, is_constant)) {
    std::vector<double> numbers;
    for (const Steps& operand : operands) numbers.push_back(operand.steps.back().constant);
    return {{{.constant = combine(op, numbers)}}};
  }
  Steps all = std::move(operands[0]);
  for (const Steps& next : operands.subspan(1)) all.steps.insert(all.steps.end(), next.steps.begin(), next.steps.end());
  all.steps.push_back(step_of(op, operands.size()));
  if (all.steps.size() > limits::expression_steps) {
    throw Misuse(fmt::format("written out, this passes the limit of {} steps", limits::expression_steps));
  }
  return all;
}

template <class Number, class... More>
Number of(Op op, Number first, More... more) {
  std::array<Number, 1 + sizeof...(more)> operands{std::move(first), std::move(more)...};
  return combine(op, operands);
}

Steps operator+(Steps a, Steps b) { return of(Op::add, std::move(a), std::move(b)); }
Steps operator-(Steps a, Steps b) { return of(Op::subtract, std::move(a), std::move(b)); }
Steps operator*(Steps a, Steps b) { return of(Op::multiply, std::move(a), std::move(b)); }
Steps operator/(Steps a, Steps b) { return of(Op::divide, std::move(a), std::move(b)); }

/// A constant of the same kind as the first argument.
double like(double /*kind*/, double constant) { return constant; }
Steps like(const Steps& /*kind*/, double constant) { return {{{.constant = constant}}}; }

/// Exact at quarter turns.
Quantity<double> direction(double degrees) {
  const double rest = std::remainder(degrees, 90), c = std::cos(rest * degree), s = std::sin(rest * degree);
  const double quarters = std::remainder((degrees - rest) / 90, 4);
  if (quarters == 0) return {c, s};
  return quarters == 1 ? Quantity<double>{-s, c} : quarters == -1 ? Quantity<double>{s, -c} : Quantity<double>{-c, -s};
}

Quantity<Steps> direction(const Steps& degrees) {
  const Steps radians = degrees * like(degrees, degree);
  return {of(Op::cos, radians), of(Op::sin, radians)};
}

// What is the same.

template <class Number>
class Calculation {
 public:
  using Result = Quantity<Number>;

  Calculation(const Builtin& builtin, std::span<Result> arguments) : builtin_(builtin), all_(arguments) {}

  Result result() {
    // clang-format off
    switch (builtin_.operation) {
      case Operation::radians: return {number(0) * constant(degree)};
      case Operation::degrees: return {number(0) / constant(degree)};
      case Operation::point: return {number(0), number(1)};
      case Operation::x: return {x(0)};
      case Operation::y: return {y(0)};
      case Operation::dist: return {of(Op::hypot, x(0) - x(1), y(0) - y(1))};
      case Operation::dot: return {x(0) * x(1) + y(0) * y(1)};
      case Operation::cross: return {x(0) * y(1) - y(0) * x(1)};
      case Operation::unit: return {x(0) / of(Op::hypot, x(0), y(0)), y(0) / of(Op::hypot, x(0), y(0))};
      case Operation::perp: return {of(Op::negate, y(0)), x(0)};
      case Operation::angle: return {of(Op::atan2, y(0) + constant(0), x(0) + constant(0)) / constant(degree)};
      case Operation::polar: return scaled(direction(number(1)), number(0));
      case Operation::lerp: return blended();
      case Operation::clamp: return {clamped(number(0), number(1), number(2))};
      case Operation::smoothstep: return {smooth_step()};
      default: return has_point() ? arithmetic_of_points() : Result{arithmetic()};
    }
    // clang-format on
  }

 private:
  bool is_point(std::size_t i) const { return all_[i].y.has_value(); }
  bool has_point() const {
    return std::ranges::any_of(all_, [](const Result& argument) { return argument.y.has_value(); });
  }

  Number& argument(std::size_t i, bool wants_point) const {
    if (is_point(i) == wants_point) return all_[i].x;
    const std::string which = all_.size() > 1 ? fmt::format(" as argument {}", i + 1) : "";
    throw Misuse(fmt::format("'{}' takes a {}{}, not a {}", builtin_.name, wants_point ? "point" : "number", which,
                             wants_point ? "number" : "point"));
  }
  Number number(std::size_t i) const { return argument(i, false); }
  Number x(std::size_t i) const { return argument(i, true); }
  Number y(std::size_t i) const {
    argument(i, true);
    return *all_[i].y;
  }
  static Number constant(double value) { return like(Number(), value); }

  static Result scaled(const Result& point, const Number& by) { return {point.x * by, *point.y * by}; }
  static Number clamped(Number v, Number low, Number high) {
    return of(Op::min, of(Op::max, std::move(v), std::move(low)), std::move(high));
  }

  Result blended() const {
    const auto blend = [u = number(2)](const Number& a, const Number& b) { return (constant(1) - u) * a + u * b; };
    return is_point(0) ? Result{blend(x(0), x(1)), blend(y(0), y(1))} : Result{blend(number(0), number(1))};
  }

  Number smooth_step() const {
    const Number u = clamped((number(2) - number(0)) / (number(1) - number(0)), constant(0), constant(1));
    return u * u * (constant(3) - constant(2) * u);
  }

  // Moves its operands, so that a long sum is not copied at every term.
  Number arithmetic() {
    const Op op = builtin_.op;
    if (op == Op::min || op == Op::max || op == Op::hypot) {
      Number so_far = std::move(all_[0].x);
      for (Result& next : all_.subspan(1)) so_far = of(op, std::move(so_far), std::move(next.x));
      return so_far;
    }
    std::vector<Number> operands;
    operands.reserve(all_.size());
    for (Result& argument : all_) operands.push_back(std::move(argument.x));
    return combine(op, operands);
  }

  Result arithmetic_of_points() const {
    const Op op = builtin_.op;
    if (op == Op::negate) return {of(op, x(0)), of(op, y(0))};
    if (op == Op::select) return {of(op, number(0), x(1), x(2)), of(op, number(0), y(1), y(2))};
    if (op == Op::divide) return {x(0) / number(1), y(0) / number(1)};
    if (op == Op::noise && all_.size() == 1) return {of(op, x(0), y(0))};
    const bool both = all_.size() == 2 && is_point(0) && is_point(1);
    if (op == Op::multiply && !both) return is_point(0) ? scaled(all_[0], number(1)) : scaled(all_[1], number(0));
    if (op == Op::multiply) throw Misuse("two points cannot be multiplied; there are dot() and cross()");
    if (op == Op::equal && both) return {of(Op::logical_and, of(op, x(0), x(1)), of(op, y(0), y(1)))};
    if (op == Op::not_equal && both) return {of(Op::logical_or, of(op, x(0), x(1)), of(op, y(0), y(1)))};
    if (op != Op::add && op != Op::subtract) {
      throw Misuse(fmt::format("'{}' is for numbers, not points; use '.x', '.y' or dist()", builtin_.name));
    }
    if (!both)
      throw Misuse(fmt::format("'{}' cannot join a point and a number; write a point as (x, y)", builtin_.name));
    return {of(op, x(0), x(1)), of(op, y(0), y(1))};
  }

  const Builtin& builtin_;
  std::span<Result> all_;
};

}  // namespace

Quantity<double> calculate(const Builtin& builtin, std::span<Quantity<double>> arguments) {
  return Calculation<double>(builtin, arguments).result();
}

Quantity<Steps> calculate(const Builtin& builtin, std::span<Quantity<Steps>> arguments) {
  return Calculation<Steps>(builtin, arguments).result();
}

}  // namespace planeflow::engine
