// The whole command line, for any set of nodes.
#pragma once

#include <cstdio>

namespace planeflow::engine {

class Registry;

/// Runs the command that `argv` names, with results to `out` and messages to `err`. Returns the exit status: 0 done,
/// 1 a node or a write failed, 2 a wrong call or an invalid graph.
int run_command_line(const Registry& registry, int argc, const char* const* argv, std::FILE* out = stdout,
                     std::FILE* err = stderr);

}  // namespace planeflow::engine
