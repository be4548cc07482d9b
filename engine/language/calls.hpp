// Calling a built-in on objects. Both of these throw Misuse.
#pragma once

#include <span>

#include "engine/language/builtins.hpp"
#include "engine/language/object.hpp"

namespace planeflow::engine {

/// Reads the arguments as what the built-in takes, as far as that needs no variable.
void prepare_operands(const Builtin& builtin, std::span<Object> arguments);

/// None of the arguments may be an Open. It may move from them.
Object call_builtin(const Builtin& builtin, std::span<Object> arguments);

}  // namespace planeflow::engine
