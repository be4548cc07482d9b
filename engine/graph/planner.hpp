// Expands a graph's nodes, loops and parts into tasks, checking everything on the way.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/graph/loader.hpp"
#include "engine/graph/plan.hpp"
#include "engine/graph/scope.hpp"

namespace planeflow::engine {

/// A value for a param of the main graph, from the command line.
struct Setting {
  std::string name;
  Yaml value;
};

/// What one named node of the main graph became.
struct Expansion {
  /// Its value: one task, or several where a `repeat` makes values that cannot be joined.
  TaskIds result;
  /// The tasks that it added to the plan: also those written in place, in its loops and in its part.
  TaskId first = 0, end = 0;
};

class Planner {
 public:
  /// With an `out_folder`, all files are written under it.
  Planner(Loader& loader, Plan& plan, std::optional<std::string> out_folder)
      : loader_(loader), plan_(plan), out_folder_(std::move(out_folder)) {}

  /// Expands every node of a main graph; `variant` is added to the labels. A node with a mistake in it is left out,
  /// with all that use it: see `mistakes`. Throws Mistake if the settings or the tolerance are wrong.
  std::vector<Expansion> expand(const GraphFile& graph, const std::vector<Setting>& settings,
                                const std::string& variant);

  const std::vector<Diagnostic>& mistakes() const { return mistakes_; }

 private:
  /// One use of a file.
  struct Instance {
    explicit Instance(const GraphFile& graph, const Instance* user = nullptr);
    void read_tolerance();

    const GraphFile& file;
    const Instance* outer;
    Scope params;
    std::optional<double> tolerance;
    std::unordered_map<NodeIndex, TaskIds> results;
  };

  /// Where the expansion stands.
  struct Site {
    const Instance* instance;
    const Scope* scope;
    std::string label;
    std::shared_ptr<const Trail> trail;
    double turns = 1;  ///< how often the loops around will come here, were all as long as the present ones

    Term term(Yaml yaml) const { return {yaml, scope}; }
    Site within(std::string_view suffix) const;
  };

  // planner.cpp: ordinary nodes
  TaskIds expand_node(Yaml node, const Site& site);
  TaskId expand_op(const NodeType& type, Yaml node, const Site& site);
  void resolve_paths(Argument& argument, const Site& site) const;
  TaskId add(Task task, Place place, const Site& site);
  void count_node(Place place);

  // inputs.cpp
  Argument read_input(const Key::Rules& key, Yaml value, const Site& site);
  void expand_input(const Term& term, const Site& site, const ValueType* point_type, TaskIds& tasks);
  TaskId add_points(std::vector<double> coordinates, const ValueType& type, Place place, const Site& site);
  [[noreturn]] void refuse_types(const Argument& argument, Yaml value) const;

  // structure.cpp: `repeat` and `graph`
  TaskIds expand_repeat(Yaml node, const Site& site);
  void expand_loop(Yaml loops, std::size_t level, Yaml body, const Site& site, TaskIds& tasks);
  std::optional<TaskId> empty_result(Yaml loops, Yaml body, const Site& site);
  TaskId add_join(TaskIds tasks, const ValueType& type, Place place, const Site& site);
  TaskIds expand_part(Yaml node, const Site& site);
  std::vector<NodeIndex> connect_part(Yaml node, const Site& site, Instance& part);

  Loader& loader_;
  Plan& plan_;
  std::optional<std::string> out_folder_;
  std::vector<Diagnostic> mistakes_;
  std::size_t nodes_ = 0;
  int depth_ = 0;
};

}  // namespace planeflow::engine
