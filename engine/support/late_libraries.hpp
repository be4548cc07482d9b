// Libraries that a program loads after its start are part of its identity too.
#pragma once

#include <string_view>

namespace planeflow::engine {

/// Changes program_identity(), and so every key of the cache. Call it before any run.
void add_to_program_identity(std::string_view bytes);

}  // namespace planeflow::engine
