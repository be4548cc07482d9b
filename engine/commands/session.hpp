// The commands that read a graph.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "engine/cache/graph_cache.hpp"
#include "engine/commands/job.hpp"
#include "engine/run/evaluator.hpp"
#include "engine/support/stopwatch.hpp"

namespace planeflow::engine {

/// Each command returns the exit status. It throws Mistake for a wrong call, and other exceptions if a write fails.
class Session {
 public:
  Session(const Registry& registry, const Options& options, const Console& console)
      : registry_(registry), options_(options), console_(console) {}

  int render();
  int inspect();
  int preview();
  int check();
  int dot();
  /// Renders again whenever a file changes, for as long as `go_on`, which is asked while it waits.
  int watch(const std::function<bool()>& go_on);

 private:
  void open_cache(bool keep_values);
  int render_once(bool watching);
  /// Reads and checks the graph anew.
  bool prepare(Job::Subject subject = Job::Subject::nodes);
  void warn_if_nothing_is_written() const;
  int evaluate(bool load_targets);
  /// Runs the one node or expression that the call names, and hands its value to `use`. That is null if it only writes
  /// files, or if there is an `answer`.
  int with_value(const std::function<void(const ValuePtr&)>& use);
  /// What the call's expression came to, if that is no value.
  const Object* answer() const;

  const Registry& registry_;
  const Options& options_;
  const Console& console_;
  std::optional<Cache> cache_;
  std::uint64_t cache_limit_ = 0;
  std::optional<GraphCache> graph_cache_;

  // Of the latest run.
  Stopwatch stopwatch_;
  std::optional<FileLog> files_;
  std::optional<Job> job_;
  std::optional<Evaluator> run_;
};

}  // namespace planeflow::engine
