// Pending tasks: planning goes on when the results that it waits for are there.
#include <algorithm>

#include <fmt/core.h>
#include <tbb/task_arena.h>

#include "engine/language/result.hpp"
#include "engine/run/evaluator.hpp"
#include "engine/run/scheduler.hpp"
#include "engine/support/stopwatch.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {

void Evaluator::visit_pending(TaskId id) {
  State& state = states_[id];
  const Stopwatch stopwatch;
  TaskIds fresh;
  std::optional<TaskIds> awaited;
  tbb::this_task_arena::isolate([&] {
    try {
      awaited = resume(id, fresh);
    } catch (const Lost&) {
      state.outcome.status = Status::stale;
      state.outcome.reason = "a cached value that it reads was lost or damaged";
    } catch (...) {
      fail(id);
    }
  });
  state.outcome.seconds += stopwatch.seconds();
  schedule(fresh);
  if (awaited) return scheduler_->add(id, *awaited, Scheduler::Lane::single);

  *plan_[id].resume = nullptr;  // and with it the results that it has read
  if (state.outcome.status != Status::cached) hold_instead(id, {});
  if (--still_pending_ == 0) let_go_of_kept();
  finish(id);
}

// Returns what to wait for; nothing if the task has its outcome. It need not wait for the tasks that it became to run,
// so a dry run sees past those that are stale.
std::optional<TaskIds> Evaluator::resume(TaskId id, TaskIds& fresh) {
  State& state = states_[id];
  const auto pending_among = [&](TaskIds tasks) {
    std::erase_if(tasks, [&](TaskId task) { return !plan_[task].resume; });
    return tasks;
  };
  if (!state.is_planned) {
    Progress progress = (*plan_[id].resume)(*this);
    // All that it waited for has finished, so if it asks for nothing new, it lacks one that did not succeed.
    if (!progress.done && std::ranges::includes(state.held, progress.tasks)) {
      if (!is_held_back(id, progress.tasks)) throw std::logic_error("this node waits for nothing, but cannot go on");
      return {};
    }
    fresh = need(progress.tasks);
    hold_instead(id, std::move(progress.tasks));
    if (!progress.done) return state.held;
    state.is_planned = true;
    if (TaskIds pending = pending_among(state.held); !pending.empty()) return pending;
  }
  if (is_held_back(id, pending_among(state.held))) return {};
  hold_instead(id, settled(state.held));
  state.outcome.status = Status::cached;
  state.outcome.is_shown = false;
  return {};
}

void Evaluator::hold_instead(TaskId id, TaskIds tasks) {
  for (const TaskId task : tasks) hold(task);
  for (const TaskId task : std::exchange(states_[id].held, std::move(tasks))) release(task);
}

TaskIds Evaluator::settled(const TaskIds& tasks) const {
  TaskIds all;
  for (const TaskId id : tasks) {
    const std::span<const TaskId> own = plan_[id].resume && is_there(id) ? std::span(became(id)) : std::span(&id, 1);
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

std::shared_ptr<const Result> Evaluator::read(TaskId id, std::string_view name) {
  State& state = states_[id];
  if (const std::lock_guard lock(state.mutex); state.result) return state.result;
  auto result = std::make_shared<const Result>(name, id, obtain(id));
  const std::lock_guard lock(state.mutex);
  return state.result = std::move(result);
}

// The rehearsal finds every cycle but one that goes through a result's choice of a node, as in item(nodes, k).
void Evaluator::report_deadlock() {
  const auto is_stuck = [&](TaskId id) { return !states_[id].finished; };
  TaskIds path{*std::ranges::find_if(needed_, is_stuck)};
  for (std::vector<bool> seen(plan_.size()); !seen[path.back()];) {
    seen[path.back()] = true;
    path.push_back(*std::ranges::find_if(states_[path.back()].held, is_stuck));
  }
  Words cycle;
  for (auto id = std::ranges::find(path, path.back()); id != path.end(); ++id) {
    if (cycle.empty() || cycle.back() != plan_[*id].label) cycle.push_back(plan_[*id].label);
  }
  if (cycle.size() == 1) cycle.push_back(cycle.front());
  for (const TaskId id : needed_) {
    if (!is_stuck(id)) continue;
    states_[id].outcome.status = Status::skipped;
    states_[id].outcome.reason = "it waits for a cycle";
  }
  Outcome& outcome = states_[path.back()].outcome;
  outcome.status = Status::failed;
  outcome.messages.push_back(plan_[path.back()].diagnose(
      Diagnostic::Severity::error, {},
      fmt::format("these nodes form a cycle: {}; a node cannot use its own result", join(cycle, " -> "))));
}

}  // namespace planeflow::engine
