// One use of a graph file, and a place in its expansion.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>

#include "engine/graph/graph_file.hpp"
#include "engine/graph/task.hpp"
#include "engine/language/host.hpp"

namespace planeflow::engine {

class Instance;
class Planner;

/// Counts the nodes that the turns of an `iterate` expand to.
struct Tally {
  std::size_t nodes = 0;
  std::shared_ptr<Tally> outer;
};

/// Where an expansion stands. A copy is all that is needed to go on from there later.
struct Site {
  Instance* instance = nullptr;
  std::shared_ptr<const Scope> scope;
  std::string label;
  std::shared_ptr<const Trail> trail;
  NodeIndex owner = Task::no_owner;
  std::shared_ptr<Tally> tally;
  double turns = 1;       ///< how often the loops around will come here, were all as long as the present ones
  int depth = 0;          ///< of nodes within nodes
  int branches = 0;       ///< of `if`s that lead here
  bool guessing = false;  ///< see Reading

  Term term(Yaml yaml) const { return {yaml, scope.get()}; }
  Site within(std::string_view suffix) const;
  /// With one more name in force.
  Site with(std::string_view name, BindingPtr binding) const;
};

/// A file with values for its params. Its named nodes are expanded when first asked for, and once.
class Instance final : public Host {
 public:
  /// `user` is the site of the `graph` node; for the main graph it has no instance, and its label is the variant's.
  Instance(Planner& planner, const GraphFile& file, Site user);

  const GraphFile& file() const { return file_; }
  const Site& user() const { return user_; }
  bool is_main() const { return user_.instance == nullptr; }
  /// For what stands at the top of the file.
  Site top();

  // Before any node is expanded.
  void set_param(std::string_view name, Term value) { params_->bind(name, value); }
  void replace_node(NodeIndex index, TaskIds tasks);
  /// Throws Mistake and Undecided.
  void read_settings();

  const GraphSettings& settings() const { return settings_; }
  /// What the params and inputs come to. Only a part within a use of its own file has one, and not in a rehearsal.
  std::optional<Hash> identity;

  /// Some may be pending. Throws Mistake, and the same one whenever it is asked again.
  TaskIds tasks_of(NodeIndex index, const Site& asker);
  TaskIds tasks_of(const NodeName& node, const Site& asker) {
    return node.index ? tasks_of(*node.index, asker) : node.tasks;
  }
  /// Null unless the node has been expanded.
  const TaskIds* expanded(NodeIndex index) const;
  /// Which node has asked for which.
  const NodeLinks& links() const { return links_; }
  /// Ends a rehearsal: checks the nodes that were put off. Throws Mistake, also if the links form a cycle.
  void finish();

  Reading& reading() const override;
  const Scope& params() const override { return *params_; }
  const Functions& functions() const override { return file_.functions(); }
  std::string_view unit() const override { return settings_.units.empty() ? usual_unit : settings_.units; }
  std::optional<NodeIndex> find_node(std::string_view name) const override { return file_.find(name); }
  Words node_names() const override { return file_.node_names(); }
  Object read(const NodeName& node) override;

 private:
  struct Slot {
    std::optional<TaskIds> tasks;  ///< with neither, it is being expanded
    std::shared_ptr<const Mistake> mistake;
  };

  Site site_of(NodeIndex index);
  void expand(NodeIndex index, const Site& asker);
  TaskIds put_off(NodeIndex index);

  Planner& planner_;
  const GraphFile& file_;
  Site user_;
  std::shared_ptr<Scope> params_;
  GraphSettings settings_;
  bool has_settings_ = false;
  std::unordered_map<NodeIndex, Slot> slots_;
  std::vector<NodeIndex> open_, put_off_;
  NodeLinks links_;
};

}  // namespace planeflow::engine
