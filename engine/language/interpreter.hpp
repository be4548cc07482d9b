// Runs the program of an expression as far as its names allow.
#pragma once

#include <span>
#include <string>

#include "engine/language/parser.hpp"

namespace planeflow::engine {

class Scope;

/// The names that stay open.
struct Variables {
  std::span<const std::string> names;
  bool has_element = false;  ///< `it`
  std::string_view point;    ///< its coordinates are numbered after the `names`
};

/// A name is the first of: a function's argument, a variable, a loop's name or a param, `it`, a constant, a node.
/// The result is an Open if it depends on the variables, and an Unknown if on a result that is not there yet. The
/// branch of an `if` that is not taken is not worked out. Throws Mistake.
Object evaluate(const Program& program, const Scope& scope, Variables variables = {});

/// Runs what an Open has left. Safe for many threads. Throws Mistake.
Object evaluate(const Program& open, const Object& it, std::span<const double> variables);

/// An Open's program, or the one that gives this constant. Throws Undecided for an Unknown, and Misuse.
Program program_of(Object object, Yaml scalar);

}  // namespace planeflow::engine
