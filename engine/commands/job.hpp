// A call's graph, read, expanded and checked: everything that happens before a node runs.
#pragma once

#include <optional>
#include <vector>

#include "engine/commands/console.hpp"
#include "engine/commands/options.hpp"
#include "engine/graph/planner.hpp"

namespace planeflow::engine {

class Job {
 public:
  /// The graph under one set of param values.
  struct Pass {
    std::vector<Expansion> nodes;
    std::vector<NodeIndex> targets;  ///< those that the call names, else those that write files
  };

  Job(const Registry& registry, const Options& options, FileLog& files, Cache* cache)
      : options_(options), files_(files), loader_(registry, files, cache) {}

  /// False, after reporting them, if there are mistakes in the graph or the call.
  bool prepare(const Console& console);

  const GraphFile& graph() const { return *graph_; }
  const Plan& plan() const { return plan_; }
  /// Those of this shard.
  const std::vector<Pass>& passes() const { return passes_; }
  const TaskIds& targets() const { return targets_; }

 private:
  std::vector<Diagnostic> expand();
  std::vector<NodeIndex> choose_targets(const std::vector<Expansion>& nodes) const;
  void check_outputs(const TaskIds& tasks) const;

  const Options& options_;
  FileLog& files_;
  Loader loader_;
  Plan plan_;
  const GraphFile* graph_ = nullptr;
  std::vector<Pass> passes_;
  TaskIds targets_;
};

}  // namespace planeflow::engine
