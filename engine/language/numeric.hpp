// Runs an expression in `it` without the interpreter's objects, where it needs only numbers and points.
#pragma once

#include "engine/language/algebra.hpp"
#include "engine/language/object.hpp"

namespace planeflow::engine {

/// Whether what is left of an expression has no texts or lists in it, and reads `it` only as `it.name`.
bool is_numeric(const Program& open);

/// What the interpreter gives for such a program. Nothing where it meets a text or a mistake: then ask the interpreter.
std::optional<Quantity<double>> evaluate_numeric(const Program& open, const Element& it,
                                                 std::span<const double> variables);

}  // namespace planeflow::engine
