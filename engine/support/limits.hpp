// The engine's limits. Each is far above real use, and low enough that a runaway graph is refused within seconds.
#pragma once

#include <cstddef>

namespace planeflow::engine::limits {

/// Lists and mappings; parentheses; params and functions that use others. These recurse, and this many levels stay
/// well inside the stack.
inline constexpr int nesting = 200;

/// Nodes in place, loops, branches and parts, within each other. A part that uses itself takes two to five a time.
inline constexpr int expansion_depth = 1000;

/// One expression, with its functions written out.
inline constexpr std::size_t expression_steps = 1'000'000;

/// The pieces, points or rows of all the turns of an `iterate` together.
inline constexpr std::size_t iterated_weight = 100'000'000;

/// Errors, and warnings. More would scroll the first ones away, so they are only counted.
inline constexpr std::size_t mistakes_shown = 20;

/// The YAML parser takes about a second for every 3 MB.
inline constexpr std::size_t graph_bytes = 16 << 20;

/// Any other file that is read whole.
inline constexpr std::size_t file_bytes = 1 << 30;

/// Values that the aliases of one file stand for.
inline constexpr std::size_t alias_expansion = 5'000'000;

/// Nodes and turns of loops, once loops, parts and sweeps are expanded. A node takes about 1 kB.
inline constexpr std::size_t nodes = 1'000'000;

/// The bytes that the keys of all those nodes take.
inline constexpr std::size_t key_bytes = 256 << 20;

/// One text, once its `$` are filled in.
inline constexpr std::size_t text_bytes = graph_bytes;

/// Combinations in a sweep.
inline constexpr std::size_t sweep = 100'000;

}  // namespace planeflow::engine::limits
