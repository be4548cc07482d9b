// The engine's limits. Each is far above real use, and low enough that a runaway graph is refused within seconds.
#pragma once

#include <cstddef>

namespace planeflow::engine::limits {

/// Lists and mappings; parentheses and params that use params; nodes in place, loops and parts. These recurse, and
/// this many levels stay well inside the stack.
inline constexpr int nesting = 200;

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
