// The syntax of the command line, and its help.
#pragma once

#include <string>

#include "engine/commands/options.hpp"

namespace planeflow::engine {

enum class Command {
  print,
  render,
  inspect,
  preview,
  watch,
  serve,
  check,
  dot,
  ops,
  schema,
  cache_info,
  cache_prune,
  cache_clear
};

struct Call {
  Command command = Command::print;
  Options options;
  std::string text;  ///< what `print` prints: the help or the version
};

/// Throws Mistake.
Call parse_call(int argc, const char* const* argv);

}  // namespace planeflow::engine
