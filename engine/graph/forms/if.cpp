// The form `if`: only the branch that is taken is expanded.
#include "engine/graph/arguments.hpp"
#include "engine/graph/forms.hpp"
#include "engine/graph/planner.hpp"

namespace planeflow::engine {
namespace {

bool holds(Yaml node, const Site& site) {
  static const Key when = Key::flag("when", "");
  return read_argument(when.rules(), site.term(*node.find("when"))).numbers[0] != 0;
}

TaskIds expand_branch(Planner& planner, Yaml node, std::string_view key, const Site& site) {
  const std::optional<Yaml> branch = node.find(key);
  if (!branch) return {};
  Site inner = site;
  ++inner.branches;
  inner.turns = 1;  // few of the turns around may come here
  inner.guessing = planner.rehearsing();
  return planner.expand_input(*branch, inner);
}

TaskIds rehearse_if(Planner& planner, Yaml node, const Site& site) {
  planner.when_ready("if", node, site, [&](const Site& at) {
    holds(node, at);
    return std::optional(TaskIds());
  });
  TaskIds either;
  for (const std::string_view key : {"then", "else"}) {
    const TaskIds tasks = expand_branch(planner, node, key, site);
    if (tasks.empty()) continue;
    for (const TaskId id : planner.stand_in_for(tasks)) either.push_back(id);
  }
  return either.size() == 2 && either[0] == either[1] ? TaskIds{either[0]} : planner.stand_in_for(either);
}

TaskIds expand_if(Planner& planner, Yaml node, const Site& site) {
  if (planner.rehearsing()) return rehearse_if(planner, node, site);
  planner.reading().incomplete = true;
  return planner.when_ready("if", node, site, [&planner, node](const Site& at) {
    return std::optional(expand_branch(planner, node, holds(node, at) ? "then" : "else", at));
  });
}

}  // namespace

Form if_form() {
  using enum FormKey::Role;
  return {
      "if",
      "One of two inputs. The other is not run, so a part may use itself in one.",
      "the type of the input taken",
      {{"when", condition, "condition", "n > 0", "It may read results."},
       {"then", branch, "input", "{op: ...}", "Taken if the condition holds."},
       {"else", branch, "input", "", "Taken if not. Without it the result is nothing, which any list passes over."}},
      expand_if,
      {"switch", "when", "condition", "choose"}};
}

}  // namespace planeflow::engine
