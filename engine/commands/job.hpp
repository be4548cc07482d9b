// A call's graph, read, expanded and checked: everything that happens before a node runs.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/commands/options.hpp"
#include "engine/graph/planner.hpp"
#include "engine/run/file_claims.hpp"

namespace planeflow::engine {

struct Variant;

/// It must outlive the run of its plan, which goes on planning.
class Job {
 public:
  /// What the call may name.
  enum class Subject {
    nodes,
    node_or_expression,
    node_to_view,  ///< if there is none of this name: the last that writes files, or else the last
  };

  /// The graph under one set of param values.
  struct Pass {
    Instance* main = nullptr;
    Instance* rehearsed = nullptr;   ///< null if there was no need
    std::vector<NodeIndex> targets;  ///< those that the call names, else those that write files
  };

  Job(const Registry& registry, const Options& options, FileLog& files, Cache* cache);

  /// Returns the mistakes in the graph or the call.
  std::vector<Diagnostic> prepare(Subject subject);
  /// Those about the YAML of the files that were read since the last call.
  std::vector<Diagnostic> take_warnings();

  bool has_graph() const { return graph_ != nullptr; }
  const GraphFile& graph() const { return *graph_; }
  const Plan& plan() const { return plan_; }
  /// What is known before the run of the nodes that wait for results, and of the branches that are not taken.
  const Plan& rehearsed_plan() const { return rehearsed_plan_; }
  FileClaims& claims() { return claims_; }

  /// Those of this shard.
  const std::vector<Pass>& passes() const { return passes_; }
  const TaskIds& targets() const { return targets_; }
  /// If the call has an expression.
  const std::optional<Question>& question() const { return question_; }

  /// The first task that a node is known to come to, in either plan; null if none.
  const Task* sample_of(const Pass& pass, NodeIndex node) const;
  bool writes_files(const Pass& pass, NodeIndex node) const;
  /// The nodes that a node uses, and whether as an input, or else in an expression.
  std::map<NodeIndex, bool> arrows_to(const Pass& pass, NodeIndex node) const;
  /// Before the run. Nothing if it needs a result, or has a mistake.
  std::optional<Object> value_of_param(Yaml name);

 private:
  std::vector<Diagnostic> expand(Subject subject);
  void rehearse(Pass& pass, const Variant& variant);
  std::vector<Diagnostic> mistakes() const;
  TaskIds choose_targets(Pass& pass, Subject subject);
  std::optional<NodeIndex> node_to_view(const Pass& pass) const;
  TaskIds ask(Pass& pass, const Variant& variant);
  Mistake no_such_node(const std::string& name) const;
  void claim_files(const TaskIds& targets);

  const Options& options_;
  FileLog& files_;
  Loader loader_;
  Plan plan_, rehearsed_plan_;
  Planner planner_, rehearsal_;
  FileClaims claims_{plan_};
  const GraphFile* graph_ = nullptr;
  std::vector<Pass> passes_;
  TaskIds targets_;
  std::optional<Question> question_;
  std::size_t warnings_taken_ = 0;
};

}  // namespace planeflow::engine
