// Runs the tasks that some targets need.
#include "engine/run/evaluator.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <tbb/task_arena.h>

#include "engine/run/scheduler.hpp"
#include "engine/run/threads.hpp"
#include "engine/support/stopwatch.hpp"

namespace planeflow::engine {
namespace {

using Severity = Diagnostic::Severity;

/// The exception that is being handled, as an error of this task.
Diagnostic current_error(const Task& task) {
  try {
    throw;
  } catch (const KeyError& error) {
    return task.diagnose(Severity::error, error.key, error.what());
  } catch (Mistake& mistake) {
    mistake.add_trail(task.trail.get());
    if (!mistake.diagnostic.remark.place.source) mistake.diagnostic.remark.place = task.place;
    return mistake.diagnostic;
  } catch (const std::bad_alloc&) {
    return task.diagnose(Severity::error, {}, "out of memory; try a larger tolerance, or fewer threads with -j");
  } catch (const std::exception& error) {
    return task.diagnose(Severity::error, {}, error.what());
  } catch (...) {
    return task.diagnose(Severity::error, {}, "the node failed without saying why");
  }
}

}  // namespace

std::string_view name_of(Status status) {
  constexpr std::array names{"unneeded", "cached", "computed", "stale", "skipped", "failed"};
  return names[static_cast<std::size_t>(status)];
}

Evaluator::Evaluator(const Plan& plan, GraphCache* graph_cache, FileLog& files, FileClaims& claims, Options options)
    : plan_(plan),
      graph_cache_(graph_cache),
      files_(files),
      claims_(claims),
      options_(options),
      locator_(files, graph_cache != nullptr) {}

void Evaluator::run(const TaskIds& targets) {
  with_threads(options_.threads, [&] {
    Scheduler scheduler([this](TaskId id) { plan_[id].resume ? visit_pending(id) : visit(id); });
    const TaskIds fresh = need(targets);
    for (const TaskId id : targets) hold(id);
    const auto set_scheduler = [&](Scheduler* now) {
      const std::lock_guard lock(cancel_mutex_);
      scheduler_ = now;
    };
    set_scheduler(&scheduler);
    if (!is_cancelled_) schedule(fresh);
    scheduler.wait();
    set_scheduler(nullptr);
    states_.grow_to_at_least(plan_.size());
    std::ranges::sort(needed_);
    if (is_cancelled_) return;
    if (still_pending_ > 0) report_deadlock();
    if (options_.load_targets && !options_.dry_run)
      std::ranges::for_each(settled(targets), [&](TaskId id) { load_target(id); });
  });
  if (graph_cache_ && !options_.dry_run) update_journal();
}

void Evaluator::cancel() {
  const std::lock_guard lock(cancel_mutex_);
  is_cancelled_ = true;
  if (scheduler_) scheduler_->cancel();
}

void Evaluator::load_target(TaskId id) {
  if (!states_[id].sound) return;
  try {
    if (plan_[id].result) obtain(id);
    if (is_left_unwritten(plan_[id])) plan_[id].for_each_input([&](TaskId input) { obtain(input); });
  } catch (...) {
    fail(id);
  }
}

std::vector<ValuePtr> Evaluator::shown_values(const TaskIds& targets) const {
  std::vector<ValuePtr> values;
  for (const TaskId id : targets) {
    if (is_left_unwritten(plan_[id])) {
      for (const Argument& argument : plan_[id].arguments) {
        if (argument.key->kind != Key::Kind::layers && argument.key->kind != Key::Kind::named_layers) continue;
        for (const TaskId layer : argument.inputs) values.push_back(value(layer));
      }
      break;  // of a loop of pages, the first
    }
    if (value(id)) values.push_back(value(id));
  }
  return values;
}

std::shared_ptr<const Picture> Evaluator::picture_of(TaskId target, std::vector<Diagnostic>& messages) {
  const Task& task = plan_[target];
  std::vector<ValuePtr> inputs;
  task.for_each_input([&](TaskId input) { inputs.push_back(value(input)); });
  Product product;
  std::shared_ptr<const Picture> picture;
  try {
    picture = call_for_picture(task, inputs, read_input_files(task, files_), locator_, product);
  } catch (...) {
    messages.push_back(current_error(task));
  }
  for (const Record::Warning& warning : product.record.warnings)
    messages.push_back(task.diagnose(Severity::warning, warning.key, warning.text));
  return picture;
}

// Returns those of the tasks, and of all that they use, that were not needed before. Throws Mistake if their files
// clash, and then nothing has changed.
TaskIds Evaluator::need(const TaskIds& tasks) {
  states_.grow_to_at_least(plan_.size());
  TaskIds fresh;
  const auto add = [&](TaskId id) {
    if (!std::exchange(states_[id].is_needed, true)) fresh.push_back(id);
  };
  for (const TaskId id : tasks) add(id);
  // NOLINTNEXTLINE(modernize-loop-convert): it grows meanwhile
  for (std::size_t done = 0; done < fresh.size(); ++done) plan_[fresh[done]].for_each_input(add);
  std::ranges::sort(fresh);
  try {
    claims_.claim(fresh);
  } catch (const Mistake&) {
    for (const TaskId id : fresh) states_[id].is_needed = false;
    throw;
  }
  for (const TaskId id : fresh) {
    plan_[id].for_each_input([&](TaskId input) { hold(input); });
    if (!plan_[id].resume) continue;
    states_[id].held = plan_[id].inputs();
    ++still_pending_;
  }
  needed_.insert(needed_.end(), fresh.begin(), fresh.end());
  known_ += fresh.size();
  return fresh;
}

void Evaluator::schedule(const TaskIds& fresh) {
  for (const TaskId id : fresh) {
    scheduler_->add(id, plan_[id].inputs(), plan_[id].resume ? Scheduler::Lane::single : Scheduler::Lane::any);
  }
}

// No exception may leave here: it would cancel the other branches, whose parallel loops would then return unfinished.
void Evaluator::visit(TaskId id) {
  const Task& task = plan_[id];
  const TaskIds inputs = task.inputs();
  const Stopwatch stopwatch;
  tbb::this_task_arena::isolate([&] {
    try {
      if (!is_held_back(id, inputs)) bring_up_to_date(id);
    } catch (...) {
      fail(id);
    }
  });
  Outcome& outcome = states_[id].outcome;
  outcome.seconds = stopwatch.seconds();
  outcome.is_shown = !task.is_given();
  const Task* busy = &task;
  busy_with_.compare_exchange_strong(busy, nullptr);
  for (const TaskId input : is_left_unwritten(task) ? TaskIds() : inputs) release(input);
  finish(id);
}

void Evaluator::finish(TaskId id) {
  State& state = states_[id];
  state.sound = state.outcome.status <= Status::computed;
  state.finished = true;
  ++finished_;
  scheduler_->finish(id);
}

void Evaluator::fail(TaskId id) {
  states_[id].outcome.status = Status::failed;
  states_[id].outcome.messages.push_back(current_error(plan_[id]));
}

bool Evaluator::is_held_back(TaskId id, const TaskIds& inputs) {
  Outcome& outcome = states_[id].outcome;
  for (const TaskId input : inputs) {
    if (states_[input].sound) continue;
    const Outcome& cause = states_[input].outcome;
    const Status status = cause.status == Status::stale ? Status::stale : Status::skipped;
    if (status <= outcome.status) continue;
    outcome.status = status;
    // A node may wait in several steps, and is then told of once.
    outcome.is_shown = !plan_[id].resume || plan_[id].label != plan_[input].label;
    outcome.reason = !outcome.is_shown ? cause.reason
                                       : "input " + plan_[input].label +
                                             (cause.status == Status::stale    ? " may change"
                                              : cause.status == Status::failed ? " failed"
                                                                               : " was skipped");
  }
  return outcome.status != Status::unneeded;
}

void Evaluator::bring_up_to_date(TaskId id) {
  const Task& task = plan_[id];
  State& state = states_[id];
  Outcome& outcome = state.outcome;
  if (task.is_given()) {  // its value is made when someone asks
    state.hash = task.element && graph_cache_ ? element_hasher_.save(*load(id)).hash : task.recipe;
    outcome.status = Status::cached;
    return;
  }
  if (is_left_unwritten(task)) {
    outcome.status = Status::computed;
    outcome.reason = "only to be shown";
    return;
  }
  const std::vector<InputFile> files = read_input_files(task, files_);
  std::optional<Fingerprint> fingerprint;
  if (!graph_cache_) {
    outcome.reason = "the cache is off";
  } else if (!recall(id, fingerprint.emplace(fingerprint_of(task, files))) && outcome.reason.empty()) {
    outcome.reason = fingerprint->difference(graph_cache_->journal(), plan_);
  }
  if (outcome.status == Status::unneeded && options_.dry_run) outcome.status = Status::stale;
  if (outcome.status == Status::unneeded) {
    std::vector<ValuePtr> inputs;
    task.for_each_input([&](TaskId input) { inputs.push_back(obtain(input)); });
    compute(id, inputs, files, fingerprint ? &*fingerprint : nullptr);
  }
  state.hash = state.record.value.hash;
  state.weight = state.record.weight;
  if (fingerprint && !state.in_journal) state.marks = fingerprint->marks();
}

void Evaluator::compute(TaskId id, std::span<const ValuePtr> inputs, std::span<const InputFile> files,
                        const Fingerprint* fingerprint) {
  const Task& task = plan_[id];
  State& state = states_[id];
  busy_with_ = &task;
  state.outcome.messages.clear();
  const Stopwatch stopwatch;
  Product product;
  try {
    call_node(task, inputs, files, locator_, product);
    if (is_cancelled_) throw std::runtime_error("the run was cancelled");  // and its loops may be unfinished
  } catch (...) {
    add_warnings(id, product.record);
    throw;
  }
  add_warnings(id, product.record);
  if (product.value && task.result->weight)
    state.record.weight = product.record.weight = task.result->weight(*product.value);
  if (fingerprint) remember(id, *fingerprint, product, stopwatch);
  std::vector<FileContents> outputs(product.outputs.size());
  for (std::size_t i = 0; i < outputs.size(); ++i) outputs[i] = {task.outputs()->paths[i], product.outputs[i]};
  write_outputs(id, outputs);
  state.value = std::move(product.value);
  state.outcome.status = Status::computed;
}

void Evaluator::write_outputs(TaskId id, const std::vector<FileContents>& files) {
  try {
    if (!files.empty() && options_.write_files) states_[id].outcome.written = update_files(files);
  } catch (const std::runtime_error& error) {
    throw KeyError(plan_[id].outputs()->key->name, error.what());
  }
}

void Evaluator::add_warnings(TaskId id, const Record& record) {
  for (const Record::Warning& warning : record.warnings) {
    states_[id].outcome.messages.push_back(plan_[id].diagnose(Severity::warning, warning.key, warning.text));
  }
}

}  // namespace planeflow::engine
