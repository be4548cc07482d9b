// The form `repeat`: turns that are independent of each other.
#include "engine/graph/forms/turns.hpp"

namespace planeflow::engine {
namespace {

TaskIds expand_turns(Planner& planner, Yaml node, std::size_t level, const Site& outer) {
  const Yaml loops = *node.find("for");
  if (level == loops.size()) return planner.expand_input(*node.find("each"), outer);
  const Site site = planner.deeper(outer, loops.key(level).place());
  return planner.when_ready(
      "repeat", node, site,
      [&planner, node, level, turns = Turns(planner, loops, level, site)](const Site& at) mutable {
        turns.read(planner, at);
        TaskIds tasks;
        for (std::size_t i = 0; i < turns.count(); ++i) {
          const std::size_t before = planner.nodes();
          const TaskIds more = expand_turns(planner, node, level + 1, turns.turn(i, at));
          tasks.insert(tasks.end(), more.begin(), more.end());
          // Even a turn that makes no node takes time.
          if (planner.nodes() == before) planner.count_node(turns.place(), at);
        }
        return std::optional(std::move(tasks));
      });
}

/// A loop without turns still has a type. It is found by expanding the body once with every name at 1; if the body does
/// not allow that value, the result is an empty list, which any input that joins will take.
TaskIds empty_result(Planner& planner, Yaml node, const Site& site) {
  const Yaml loops = *node.find("for"), body = *node.find("each");
  Site inner = site.within("[]");
  for (std::size_t i = 0; i < loops.size(); ++i)
    inner = inner.with(loops.key(i).text(), std::make_shared<const Binding>(1.0));
  TaskIds sample;
  try {
    sample = planner.expand_input(body, inner);
  } catch (const Mistake&) {
    return {};
  }
  const ValueType* type = sample.empty() ? nullptr : planner.plan()[sample[0]].result;
  if (!type || !type->join) return {};
  return {planner.add_join({}, *type, "repeat", body.place(), site)};
}

TaskIds expand_repeat(Planner& planner, Yaml node, const Site& site) {
  loops_of(node);
  TaskIds turns = expand_turns(planner, node, 0, site);
  if (planner.rehearsing()) {
    turns.push_back(turns.empty() ? planner.add_stand_in(nullptr, true) : turns.front());  // there may be several
    return planner.stand_in_for(turns);
  }
  // In a recursion, the sample could be what never ends.
  if (turns.empty() && site.branches == 0 && !site.instance->file().has_branches())
    return empty_result(planner, node, site);
  return planner.when_ready("repeat", node, site, [&planner, node, turns = std::move(turns)](const Site& at) mutable {
    return planner.settle(turns) ? std::optional(planner.join_if_alike(std::move(turns), "repeat", node, at))
                                 : std::nullopt;
  });
}

}  // namespace

Form repeat_form() {
  return {"repeat",
          "Makes a node many times and joins the results. Each turn is scheduled and cached by itself.",
          "the type of `each`",
          {loops_key(),
           {"each", FormKey::Role::body, "input", "{op: ...}", "A node written in place, which may use the names."}},
          expand_repeat,
          {"for", "foreach", "for_each", "each", "loop", "array", "grid", "duplicate"}};
}

}  // namespace planeflow::engine
