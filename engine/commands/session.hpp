// The commands that read a graph.
#pragma once

#include <functional>
#include <optional>

#include "engine/commands/runner.hpp"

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
  /// The same, with a page in place of the files.
  int serve(const std::function<bool()>& go_on);

 private:
  void require_graph() const;
  /// Reads and checks the graph anew. False, after reporting them, if there are mistakes.
  bool prepare(Job::Subject subject = Job::Subject::nodes);
  int render_once(bool watching);
  void warn_if_nothing_is_written();
  int evaluate(bool load_targets, bool write_files = true);
  /// Runs the one node or expression that the call names, and hands what it shows to `use`: nothing if there is an
  /// `answer`.
  int with_values(bool write_files, const std::function<void(std::vector<ValuePtr>)>& use);
  /// Those of a node that went on as a list, as one; of none, the empty value, if there is one.
  ValuePtr joined(const std::vector<ValuePtr>& values);
  /// What the call's expression came to, if that is no value.
  const Object* answer();
  bool names_a_writer();

  Job& job() { return runner_->job(); }
  Evaluator& run() { return runner_->run(); }

  const Registry& registry_;
  const Options& options_;
  const Console& console_;
  std::optional<Runner> runner_;
};

}  // namespace planeflow::engine
