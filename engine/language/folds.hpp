// `sum`, `mean`, `least`, `greatest`, and `count` with a condition: one number from all the elements of a list or a
// node.
#pragma once

#include <span>

#include "engine/language/parser.hpp"

namespace planeflow::engine {

/// The second argument, if any, is open in `it`; without one, the elements are numbers themselves. A node's answer is
/// worked out once, however many turns ask. Throws Misuse and Mistake.
Object fold(const Builtin& builtin, std::span<Object> arguments, Yaml scalar);

}  // namespace planeflow::engine
