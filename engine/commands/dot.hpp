// A graph's named nodes and their arrows, for Graphviz.
#pragma once

#include <string>

#include "engine/commands/job.hpp"

namespace planeflow::engine {

/// An arrow is dashed where an expression reads a result.
std::string dot_text(const Job& job);

}  // namespace planeflow::engine
