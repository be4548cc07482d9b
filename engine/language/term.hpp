// A value of the graph, with the names that it may use.
#pragma once

#include <span>
#include <string>

#include "engine/expression.hpp"
#include "engine/language/interpreter.hpp"

namespace planeflow::engine {

/// It has no type until a key reads it. Every reading throws Mistake; and Undecided, if it needs a result that is not
/// there yet.
struct Term {
  Yaml yaml;
  const Scope* scope = nullptr;

  Term item(std::size_t i) const { return {yaml.item(i), scope}; }

  /// If this is just `name`, `$name` or `${name}` of a param: that param's term, followed in turn. Else itself.
  Term resolved() const;
  /// Whether it is the bare name of a param or of a loop.
  bool names_param() const;

  /// A scalar as an expression, a list as a List, and a mapping as a record. Never throws Undecided.
  Object object(Variables variables = {}) const;
  Object object(std::size_t start, std::size_t length) const;

  /// Finite.
  double number() const;
  /// A whole number that fits an int.
  int integer() const;
  /// Finite; `[x, y]`, or an expression.
  Pair point() const;
  Expression expression(Variables variables) const;
  /// Its x and its y.
  std::vector<Expression> point_expression(Variables variables) const;
  /// With `$name` and `${expression}` filled in.
  std::string text() const;

  /// Runs `read`, and gives a Misuse this term's place.
  template <class Read>
  auto placing(Read read) const {
    try {
      return read();
    } catch (const Misuse& misuse) {
      throw misuse.at(yaml.place());
    } catch (Mistake& in_param) {
      if (names_param() && !in_param.has_trail)
        in_param.diagnostic.notes.push_back({yaml.place(), "that is used here"});
      throw;
    }
  }
};

/// Whether an expression, or a param in it, has a length such as `3mm`.
bool has_length(const Program& program, const Scope& scope);

/// Forgives the rounding in 0.1 * 30. Throws Misuse for what is not whole, or does not fit.
int to_integer(double number);

}  // namespace planeflow::engine
