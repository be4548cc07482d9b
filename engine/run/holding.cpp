// Which values are in memory: each from when it is first asked for until its last reader has finished.
#include <utility>

#include "engine/run/evaluator.hpp"

namespace planeflow::engine {

// A value that is neither in memory nor in the cache is computed again from its inputs, which may be lost in turn, to
// any depth.
ValuePtr Evaluator::obtain(TaskId id) {
  struct Frame {
    TaskId id;
    TaskIds inputs;
    std::vector<ValuePtr> values;
  };
  std::vector<Frame> stack;
  for (;;) {
    ValuePtr value = load(id);
    if (!value && options_.dry_run) throw Lost();
    if (!value) stack.push_back({id, plan_[id].inputs(), {}});
    for (; !stack.empty(); stack.pop_back()) {
      Frame& top = stack.back();
      if (value) top.values.push_back(value);
      if (top.values.size() < top.inputs.size()) break;
      value = recompute(top.id, top.values);
    }
    if (stack.empty()) return value;
    id = stack.back().inputs[stack.back().values.size()];
  }
}

// Null if the value is lost.
ValuePtr Evaluator::load(TaskId id) {
  const Task& task = plan_[id];
  State& state = states_[id];
  const std::lock_guard lock(state.mutex);
  if (state.value) return state.value;
  if (task.element) return state.value = task.element();
  if (!task.is_given())
    return state.value = graph_cache_ ? graph_cache_->load(*task.result, state.record.value) : nullptr;
  Product product;
  call_node(task, {}, {}, locator_, product);
  return state.value = product.value;
}

ValuePtr Evaluator::recompute(TaskId id, std::span<const ValuePtr> inputs) {
  const Task& task = plan_[id];
  State& state = states_[id];
  const std::lock_guard lock(state.mutex);
  if (state.value) return state.value;  // another thread was first
  const std::vector<InputFile> files = read_input_files(task, files_);
  if (!graph_cache_) {
    compute(id, inputs, files, nullptr);
    return state.value;
  }
  const Fingerprint fingerprint = fingerprint_of(task, files);
  if (state.key != fingerprint.key(false) && state.key != fingerprint.key(true)) {
    throw std::runtime_error("a file that " + task.label + " reads changed during the run; run again");
  }
  if (state.outcome.status == Status::cached) state.outcome.reason = "its cached value was lost or damaged";
  compute(id, inputs, files, &fingerprint);
  state.in_journal = false;
  state.marks = fingerprint.marks();
  return state.value;
}

void Evaluator::hold(TaskId id) {
  State& state = states_[id];
  if (state.readers++ == 0 && state.finished) state.is_wanted_again = true;
}

// What is yet to be planned may read any named node; and what one turn of a loop wanted again, the next will too.
void Evaluator::release(TaskId id) {
  State& state = states_[id];
  if (--state.readers > 0) return;
  if (still_pending_ > 0 && (plan_.is_named(id) || state.is_wanted_again)) {
    const std::lock_guard lock(kept_mutex_);
    kept_.push_back(id);
    return;
  }
  let_go(id);
}

void Evaluator::let_go(TaskId id) {
  State& state = states_[id];
  {
    const std::lock_guard lock(state.mutex);
    if (state.readers > 0) return;
    state.value.reset();
    state.result.reset();
    if (!state.sound || std::exchange(state.has_let_go, true)) return;
  }
  for (const TaskId became : state.held) release(became);
}

void Evaluator::let_go_of_kept() {
  TaskIds kept;
  {
    const std::lock_guard lock(kept_mutex_);
    kept.swap(kept_);
  }
  for (const TaskId id : kept) let_go(id);
}

}  // namespace planeflow::engine
