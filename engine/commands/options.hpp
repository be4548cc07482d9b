// What the command line asked for.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace planeflow::engine {

enum ExitStatus { exit_done = 0, exit_failed = 1, exit_mistake = 2 };

struct Options {
  std::string graph;
  std::vector<std::string> nodes;
  std::vector<std::string> settings, sweeps;  ///< NAME=VALUE
  std::string shard;
  int threads = 0;
  std::string cache;
  bool no_cache = false;
  std::string out, report, depfile;
  bool quiet = false, explain = false, dry_run = false;

  bool json = false, full = false;  // inspect
  std::string picture, view;        // preview
  int port = 7526;                  // serve
  std::string op;                   // ops
  bool markdown = false;
  std::string max_size;  // cache prune
};

/// --cache, else $PLANEFLOW_CACHE, else under $XDG_CACHE_HOME or ~/.cache; nothing if none of these is set.
std::optional<std::string> cache_folder(const Options& options);
/// $PLANEFLOW_CACHE_SIZE, else 2 GB. Throws Mistake.
std::uint64_t cache_limit();

/// "500M": a number of bytes with K, M, G or T for powers of 1024. Throws Mistake, naming `origin`.
std::uint64_t parse_size(std::string_view text, std::string_view origin);
std::string format_size(std::uint64_t bytes);

}  // namespace planeflow::engine
