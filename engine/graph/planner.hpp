// Expands a graph's nodes, loops and parts into tasks, checking everything on the way.
//
// What needs a result becomes a pending task, which the evaluator resumes when that result is there. Since `check` runs
// nothing, such a graph is also rehearsed: a second planner expands it once more, into a plan that is thrown away,
// with results that are unknown but for their types, one turn of each loop, and both branches of each `if`.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/graph/instance.hpp"
#include "engine/graph/loader.hpp"
#include "engine/graph/plan.hpp"

namespace planeflow::engine {

/// A value for a param of the main graph, from the command line.
struct Setting {
  std::string name;
  Yaml value;
};

/// An expression from the command line. It comes to a value, which is that of the tasks, or else to an object.
struct Question {
  TaskIds tasks;
  std::shared_ptr<std::optional<Object>> answer;
};

/// For one thread at a time. It must outlive the run of its plan.
class Planner {
 public:
  enum class Mode { in_earnest, rehearsal };

  /// With an `out_folder`, all files are written under it.
  Planner(Loader& loader, Plan& plan, std::optional<std::string> out_folder, Mode mode = Mode::in_earnest);

  /// Expands the nodes of a main graph, but in earnest not those that only a branch needs; `variant` is added to the
  /// labels. A node with a mistake in it is left out, with all that use it: see `mistakes`. Throws Mistake if the
  /// settings are wrong.
  Instance& expand(const GraphFile& graph, const std::vector<Setting>& settings, const std::string& variant);
  /// Throws Mistake.
  Question ask(Instance& main, Yaml expression);

  const std::vector<Diagnostic>& mistakes() const { return mistakes_; }
  /// Whether only a rehearsal can check all of what was expanded.
  bool needs_rehearsal() const { return reading_.incomplete; }

  // The rest is for forms and instances. All of it throws Mistake.

  Loader& loader() const { return loader_; }
  const Plan& plan() const { return plan_; }
  Reading& reading() { return reading_; }
  bool rehearsing() const { return reading_.rehearsing; }

  TaskIds expand_node(Yaml node, const Site& site);
  /// Names, nodes in place, expressions, and lists of these. Points are taken if there is a `point_type`.
  TaskIds expand_input(Yaml input, const Site& site, const ValueType* point_type);
  /// The same where no key says what points are to be.
  TaskIds expand_input(Yaml input, const Site& site) { return expand_input(input, site, usual_point_type_); }
  Instance& add_instance(const GraphFile& file, Site user);

  /// Calls `step(site)` now, and while it gives nothing or throws Undecided, again whenever what it waited for has
  /// come. Returns its tasks, or a pending one that will become them. A step must not expand the same node twice.
  template <class Step>
  TaskIds when_ready(std::string_view op, Yaml node, const Site& site, Step step) {
    Progress progress = attempt(site, std::ref(step));
    if (progress.done) return std::move(progress.tasks);
    return {postpone(op, node, site, std::move(progress.tasks), std::move(step))};
  }

  // Within a step.
  /// Replaces pending tasks by what they became. False, and waited for, if one has not.
  bool settle(TaskIds& tasks);
  /// The same, and they must all have run.
  bool await(TaskIds& tasks);
  /// Of tasks that have run: see ValueType::weight.
  std::size_t weight_of(const TaskIds& tasks) const;
  /// As Host::read.
  Object read(const NodeName& node);

  /// One task for settled ones that are of one type which can be joined. Others go on as a list: as layers, maps keep
  /// their colours, and as an input they are converted and joined.
  TaskIds join_if_alike(TaskIds tasks, std::string_view op, Yaml node, const Site& site);
  TaskId add_join(TaskIds tasks, const ValueType& type, std::string_view op, Place place, const Site& site);
  TaskId add_points(std::vector<double> coordinates, const ValueType& type, Place place, const Site& site);
  TaskId add_element(const Element& element, Place place, const Site& site);
  /// In a rehearsal, a result of which only this is known.
  TaskId add_stand_in(const ValueType* type, bool may_have_attributes);
  /// One for a result that is like any of these; or those of them that write files.
  TaskIds stand_in_for(const TaskIds& tasks);
  /// Their values stay in memory while anything is pending, since that may ask for them by name.
  void give_name(const TaskIds& tasks);

  /// The site one level further in.
  Site deeper(const Site& site, Place place);
  /// Counts against the limit on what the keys of all nodes take.
  void charge(std::size_t bytes, Place place, const Site& site);
  void count_node(Place place, const Site& site);
  std::size_t nodes() const { return nodes_; }
  /// For a limit: nothing more of this named node is expanded.
  [[noreturn]] void refuse(Place place, const std::string& text, const Site& site);

 private:
  using Step = std::function<std::optional<TaskIds>(const Site&)>;

  // planner.cpp: named nodes, and adding tasks
  TaskId add(Task task, Place place, const Site& site);
  /// For the limits on depth, nodes and keys.
  [[noreturn]] void refuse_size(Place place, const std::string& text, const Site& site);

  // waiting.cpp
  Progress attempt(const Site& site, const Step& step);
  TaskId postpone(std::string_view op, Yaml node, const Site& site, TaskIds awaited, Step step);
  Unknown unknown_result(const TaskIds& tasks, std::string_view name) const;

  // ops.cpp: the nodes of the registry
  TaskIds expand_op(const NodeType& type, Yaml node, const Site& site);
  std::optional<TaskIds> complete_op(const NodeType& type, Yaml node, std::vector<TaskIds>& inputs, const Site& site);
  Argument read_input(const Key::Rules& key, Yaml value, TaskIds& tasks);
  Argument read_named_inputs(const Key::Rules& key, Yaml value, std::span<TaskIds> tasks);
  Unknown element_of_input(const Task& task) const;
  void resolve_paths(Argument& argument, const Site& site) const;
  [[noreturn]] void refuse_types(const Argument& argument, Yaml value) const;

  Loader& loader_;
  Plan& plan_;
  std::optional<std::string> out_folder_;
  const ValueType* usual_point_type_ = nullptr;
  Reading reading_;
  std::deque<Instance> instances_;
  std::vector<Diagnostic> mistakes_;
  std::unordered_map<NodeIndex, Mistake> refusals_;
  std::size_t nodes_ = 0, charged_ = 0;  // the latter beside Plan::key_bytes

  // Of the attempt under way.
  const Site* site_ = nullptr;
  TaskIds* awaited_ = nullptr;
  Results* results_ = nullptr;  // null before the run
  std::uint64_t attempts_ = 0;
};

}  // namespace planeflow::engine
