// The built-ins of numbers and points, written once for two kinds of number: doubles, which give the answer, and the
// steps of an Expression, which give a program that `formula` can enclose.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/language/builtins.hpp"

namespace planeflow::engine {

/// A postfix program that leaves one number.
struct Steps {
  std::vector<Expression::Step> steps;
};

/// A number, or with `y` a point.
template <class Number>
struct Quantity {
  Number x{};
  std::optional<Number> y;
};

/// May move from the arguments. Throws Misuse for a point where a number belongs, and the reverse.
Quantity<double> calculate(const Builtin& builtin, std::span<Quantity<double>> arguments);
Quantity<Steps> calculate(const Builtin& builtin, std::span<Quantity<Steps>> arguments);

}  // namespace planeflow::engine
