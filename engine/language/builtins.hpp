// The operators and functions that expressions come with.
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string_view>

#include "engine/expression.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {

enum class Operation {
  // Of numbers and points: see algebra.hpp.
  arithmetic,  ///< Builtin::op
  radians,
  degrees,
  point,
  x,
  y,
  dist,
  dot,
  cross,
  unit,
  perp,
  angle,
  polar,
  lerp,
  clamp,
  smoothstep,
  // Of anything.
  count,
  item,
  get,
  format,
  concatenate,
  has,
  names,
  number,
  days,
  // Over the elements of their first argument, like `count` with a second: see folds.hpp.
  sum,
  mean,
  least,
  greatest,
};

struct Builtin {
  static constexpr std::uint32_t any_count = std::numeric_limits<std::uint32_t>::max();

  std::string_view name;
  Operation operation = Operation::arithmetic;
  std::uint32_t least = 1, most = 1;  ///< arguments
  Expression::Op op = Expression::Op::constant;

  bool is_algebra() const { return operation < Operation::count; }
  /// Whether `it`, in its second argument, is each element of its first.
  bool folds() const { return operation == Operation::count || operation >= Operation::sum; }
  /// Its bit in a set of folds; 0 if it is none.
  std::uint32_t fold_bit() const {
    return folds() ? 1U << (static_cast<unsigned>(operation) - static_cast<unsigned>(Operation::count)) : 0;
  }
  /// Throws Misuse.
  void check_count(std::size_t arguments) const;
};

/// By its name or spelling; null if there is none.
const Builtin* find_builtin(std::string_view name);
Words builtin_function_names();

std::optional<double> find_constant(std::string_view name);

bool is_length_unit(std::string_view unit);
Words length_units();
/// What a drawing unit is in a graph with no `units`.
inline constexpr std::string_view usual_unit = "px";
/// An amount of one unit of length in another.
double converted(double amount, std::string_view from, std::string_view to);

}  // namespace planeflow::engine
