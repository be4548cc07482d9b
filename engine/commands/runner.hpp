// Reads and evaluates a graph, once or again and again.
#pragma once

#include <chrono>
#include <mutex>
#include <optional>

#include "engine/cache/graph_cache.hpp"
#include "engine/commands/console.hpp"
#include "engine/commands/job.hpp"
#include "engine/run/evaluator.hpp"
#include "engine/support/stopwatch.hpp"

namespace planeflow::engine {

/// Looking at the files this often costs next to nothing, and works whatever editor or file system changes them.
inline constexpr std::chrono::milliseconds watch_interval(25);

class Runner {
 public:
  enum class Use {
    once,
    watching,  ///< values stay in memory, and a change to a file cancels the run
    viewing,   ///< the same, and nothing is written, not even to the cache
  };

  /// The `options` may change between runs. Throws Mistake.
  Runner(const Registry& registry, const Options& options, const Console& console, Use use);

  /// Reads and checks the graph anew. With `readable`, the graph may read no other files. Returns the messages.
  std::vector<Diagnostic> prepare(Job::Subject subject, const FileLog::Paths* readable = nullptr);
  bool is_prepared() const { return is_prepared_; }
  /// Returns the messages.
  std::vector<Diagnostic> evaluate(Evaluator::Options options);

  // Of the latest run.
  Job& job() { return *job_; }
  Evaluator& run() { return *run_; }
  FileLog& files() { return *files_; }
  double seconds() const { return stopwatch_.seconds(); }

  /// Editors save in several steps: this returns when the files hold still.
  void await_quiet();

  // These are for any thread.
  /// Stops the run under way, and any that starts before `go_on`. What has finished is remembered.
  void cancel();
  void go_on();
  bool is_cancelled() const;
  /// "[3/12] 0.4 s  map"; empty between runs.
  std::string progress() const;

 private:
  const Registry& registry_;
  const Options& options_;
  const Console& console_;
  Use use_;
  std::optional<Cache> cache_;
  std::uint64_t cache_limit_ = 0;
  std::optional<GraphCache> graph_cache_;

  Stopwatch stopwatch_;
  std::optional<FileLog> files_;
  std::optional<Job> job_;
  std::optional<Evaluator> run_;
  bool is_prepared_ = false;

  mutable std::mutex mutex_;  // guards these two, and `run_` while the first is set
  bool is_running_ = false, is_cancelled_ = false;
};

}  // namespace planeflow::engine
