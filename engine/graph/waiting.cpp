// Planning that has to wait for results.
#include <algorithm>

#include <fmt/core.h>

#include "engine/graph/planner.hpp"
#include "engine/support/scoped_value.hpp"

namespace planeflow::engine {

Progress Planner::attempt(const Site& site, const Step& step) {
  TaskIds awaited;
  const ScopedValue at(site_, &site);
  const ScopedValue waits(awaited_, &awaited);
  const ScopedValue attempt(reading_.attempt, ++attempts_);
  const ScopedValue guessing(reading_.guessing, site.guessing && rehearsing());
  try {
    if (std::optional<TaskIds> tasks = step(site)) return {std::move(*tasks), true};
  } catch (const Undecided&) {
    reading_.incomplete = true;
  } catch (Mistake& mistake) {
    mistake.add_trail(site.trail.get());
    throw;
  }
  std::ranges::sort(awaited);
  awaited.erase(std::unique(awaited.begin(), awaited.end()), awaited.end());
  return {std::move(awaited), false};
}

TaskId Planner::postpone(std::string_view op, Yaml node, const Site& site, TaskIds awaited, Step step) {
  if (rehearsing()) return add_stand_in(nullptr, true);
  reading_.incomplete = true;
  Task task{.type = &pending_node(), .result = &unknown_type(), .is_unique = true, .form = op};
  task.arguments.push_back({.key = &task.type->keys[0].rules(), .place = node.place(), .inputs = std::move(awaited)});
  task.resume = std::make_shared<Resume>([this, site, step = std::move(step)](Results& results) {
    if (const auto refused = refusals_.find(site.owner); refused != refusals_.end()) throw Mistake(refused->second);
    results_ = &results;
    return attempt(site, step);
  });
  return add(std::move(task), node.place(), site);
}

bool Planner::settle(TaskIds& tasks) {
  const auto is_pending = [&](TaskId id) { return plan_[id].resume != nullptr; };
  if (std::ranges::none_of(tasks, is_pending)) return true;
  const bool is_settled =
      std::ranges::all_of(tasks, [&](TaskId id) { return !is_pending(id) || (results_ && results_->is_there(id)); });
  if (!is_settled) {
    awaited_->insert(awaited_->end(), tasks.begin(), tasks.end());  // all, so that the others run meanwhile
    return false;
  }
  TaskIds settled;
  for (const TaskId id : tasks) {
    const std::span<const TaskId> became = is_pending(id) ? std::span(results_->became(id)) : std::span(&id, 1);
    settled.insert(settled.end(), became.begin(), became.end());
  }
  tasks = std::move(settled);
  return true;
}

bool Planner::await(TaskIds& tasks) {
  if (!settle(tasks)) return false;
  awaited_->insert(awaited_->end(), tasks.begin(), tasks.end());
  return std::ranges::all_of(tasks, [&](TaskId id) { return results_ && results_->is_there(id); });
}

std::size_t Planner::weight_of(const TaskIds& tasks) const {
  std::size_t weight = 0;
  for (const TaskId id : tasks) weight += results_->weight(id);
  return weight;
}

Unknown Planner::unknown_result(const TaskIds& tasks, std::string_view name) const {
  const ValueType* type = tasks.empty() ? &unknown_type() : plan_[tasks[0]].result;
  const bool alike = std::ranges::all_of(tasks, [&](TaskId id) { return plan_[id].result == type; });
  if (!alike || type == &unknown_type() || (tasks.size() > 1 && !type->join)) return {};
  return {Unknown::Kind::result, type,
          std::ranges::any_of(tasks, [&](TaskId id) { return plan_[id].may_have_attributes; }), name};
}

Object Planner::read(const NodeName& node) {
  Site asker = *site_;
  asker.guessing = reading_.guessing;
  TaskIds tasks = static_cast<Instance*>(node.host)->tasks_of(node, asker);
  if (!settle(tasks)) return Unknown{};
  std::vector<const ValueType*> types;
  for (const TaskId id : tasks) {
    if (!types.emplace_back(plan_[id].result))
      throw Misuse(fmt::format("{} only writes files, so it has no value", quote(node.name)), true);
  }
  if (rehearsing()) return unknown_result(tasks, node.name);
  if (tasks.size() != 1) {
    const ValueType* type = joined_type(types, loader_.registry());
    if (!type)
      throw Misuse(fmt::format("{} is a list of values that cannot be joined into one", quote(node.name)), true);
    const Place place = tasks.empty() ? Place() : plan_[tasks[0]].place;
    tasks = {add_join(std::move(tasks), *type, "join", place, asker)};
    give_name(tasks);
  }
  if (!await(tasks)) return Unknown{};
  return results_->read(tasks[0], node.name);
}

}  // namespace planeflow::engine
