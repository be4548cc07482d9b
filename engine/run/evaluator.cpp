// Runs the tasks that some targets need, taking from memory whatever has not changed.
#include "engine/run/evaluator.hpp"

#include <algorithm>
#include <array>
#include <deque>

#include "engine/run/scheduler.hpp"
#include "engine/support/stopwatch.hpp"

namespace planeflow::engine {
namespace {

using Severity = Diagnostic::Severity;

// A loop of 100,000 circles would spend most of its time, and 400 MB, on a file for each. So in a large run, a small
// result that is quicker to make than to write is kept in the journal alone.
constexpr std::size_t many_tasks = 2000;
constexpr double seconds_to_write_a_file = 1e-4;

/// The exception that is being handled, as an error of this task.
Diagnostic current_error(const Task& task) {
  try {
    throw;
  } catch (const KeyError& error) {
    return task.diagnose(Severity::error, error.key, error.what());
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

Evaluator::Evaluator(const Plan& plan, const TaskIds& targets, GraphCache* graph_cache, FileLog& files, Options options)
    : plan_(plan),
      graph_cache_(graph_cache),
      files_(files),
      options_(options),
      locator_(files, graph_cache != nullptr),
      needed_(plan.needed_by(targets)),
      states_(plan.size()),
      value_hashes_(plan.size()) {
  for (const TaskId id : targets) states_[id].is_target = true;
  for (const TaskId id : needed_) plan[id].for_each_input([&](TaskId input) { ++states_[input].readers; });
}

void Evaluator::run() {
  schedule(plan_, needed_, options_.threads, [this](TaskId id) { visit(id); });
  if (graph_cache_ && !options_.dry_run) update_journal();
}

// No exception may leave here: it would cancel the other branches, whose parallel loops would then return unfinished.
void Evaluator::visit(TaskId id) {
  const Task& task = plan_[id];
  State& state = states_[id];
  const Stopwatch stopwatch;
  try {
    if (!is_held_back(id)) bring_up_to_date(id);
    const bool sound = state.outcome.status <= Status::computed;
    if (sound && state.is_target && options_.load_targets && task.result) obtain(id);
    state.sound = sound;
  } catch (...) {
    state.outcome.status = Status::failed;
    state.outcome.messages.push_back(current_error(task));
  }
  state.outcome.seconds = stopwatch.seconds();
  const Task* busy = &task;
  busy_with_.compare_exchange_strong(busy, nullptr);
  task.for_each_input([&](TaskId input) { release(input); });
  ++finished_;
}

bool Evaluator::is_held_back(TaskId id) {
  Outcome& outcome = states_[id].outcome;
  plan_[id].for_each_input([&](TaskId input) {
    if (states_[input].sound) return;
    const Status cause = states_[input].outcome.status;
    const Status status = cause == Status::stale ? Status::stale : Status::skipped;
    if (status <= outcome.status) return;
    outcome.status = status;
    outcome.reason = "input " + plan_[input].label +
                     (cause == Status::stale    ? " may change"
                      : cause == Status::failed ? " failed"
                                                : " was skipped");
  });
  return outcome.status != Status::unneeded;
}

void Evaluator::bring_up_to_date(TaskId id) {
  const Task& task = plan_[id];
  Outcome& outcome = states_[id].outcome;
  if (task.type == &literal_node()) {
    value_hashes_[id] = task.recipe;  // its value is made when someone asks
    outcome.status = Status::cached;
    return;
  }
  const std::vector<InputFile> files = read_input_files(task, files_);
  std::optional<Fingerprint> fingerprint;
  if (!graph_cache_) {
    outcome.reason = "the cache is off";
  } else if (!recall(id, fingerprint.emplace(task, value_hashes_, files)) && outcome.reason.empty()) {
    outcome.reason = fingerprint->difference(graph_cache_->journal(), plan_);
  }
  if (outcome.status == Status::unneeded && options_.dry_run) outcome.status = Status::stale;
  if (outcome.status == Status::unneeded) {
    std::vector<ValuePtr> inputs;
    task.for_each_input([&](TaskId input) { inputs.push_back(obtain(input)); });
    compute(id, inputs, files, fingerprint ? &*fingerprint : nullptr);
  }
  value_hashes_[id] = states_[id].record.value.hash;
  if (fingerprint && !states_[id].in_journal) states_[id].marks = fingerprint->marks();
}

// Leaves the value unread: most are never needed, since those who use them are recalled too.
bool Evaluator::recall(TaskId id, const Fingerprint& fingerprint) {
  const Task& task = plan_[id];
  State& state = states_[id];
  const std::array keys{fingerprint.key(false), fingerprint.key(true)};
  const Journal& journal = graph_cache_->journal();
  const Journal::Entry* own = journal.find_label(label_of(task));
  const bool as_before = own && (own->key == keys[0] || own->key == keys[1]);

  std::optional<Record> record;
  for (const Hash& key : keys) {
    const Journal::Entry* entry = as_before ? own : journal.find_key(key);
    if (!entry) continue;
    record = Record::decode(entry->record);
    state.key = entry->key;
    break;
  }
  for (const Hash& key : keys) {
    if (!record) record = graph_cache_->find(state.key = key);
  }
  if (!record) return false;

  for (const Record::Located& located : record->located) {
    const Locator::Found& found = locator_.locate(*task.type, located.query);
    if (found.contents == located.contents) continue;
    state.outcome.reason = found.path.empty() ? "a file that it read is gone" : "file " + found.path + " changed";
    return false;
  }
  state.record = std::move(*record);
  if (!restore_outputs(id)) return false;
  if (!options_.dry_run) graph_cache_->touch(state.record);
  state.in_journal = as_before;
  state.outcome.status = Status::cached;
  if (state.outcome.reason.empty()) state.outcome.reason = "nothing changed";
  add_warnings(id, state.record);
  return true;
}

// False if the node must run for them.
bool Evaluator::restore_outputs(TaskId id) {
  const Argument* outputs = plan_[id].outputs();
  if (!outputs) return true;
  State& state = states_[id];
  std::vector<std::string> contents(outputs->paths.size());
  std::vector<FileContents> lost;
  for (std::size_t i = 0; i < contents.size(); ++i) {
    const Hash& wanted = state.record.outputs.at(i);
    const std::optional<std::string> present = try_read_file(outputs->paths[i]);
    if (present && hash_of(*present) == wanted) continue;
    state.outcome.reason = "output " + outputs->paths[i] + (present ? " differs" : " is missing");
    std::optional<std::string> saved = options_.dry_run ? std::nullopt : graph_cache_->blobs().load_bytes(wanted);
    if (!saved) return false;
    lost.push_back({outputs->paths[i], contents[i] = std::move(*saved)});
  }
  write_outputs(id, lost);
  return true;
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
  } catch (...) {
    add_warnings(id, product.record);
    throw;
  }
  add_warnings(id, product.record);
  if (fingerprint) {
    product.record.value = product.value ? graph_cache_->save(product.value) : StoredValue{{}, ""};
    for (const std::string& bytes : product.outputs) {
      product.record.outputs.push_back(graph_cache_->blobs().save_bytes(bytes));
    }
    state.key = fingerprint->key(product.used_tolerance);
    state.record = std::move(product.record);
    const bool trifle = needed_.size() > many_tasks && state.record.value.bytes && product.outputs.empty() &&
                        stopwatch.seconds() < seconds_to_write_a_file;
    if (!trifle) graph_cache_->save(state.key, state.record);
  }
  std::vector<FileContents> outputs(product.outputs.size());
  for (std::size_t i = 0; i < outputs.size(); ++i) outputs[i] = {task.outputs()->paths[i], product.outputs[i]};
  write_outputs(id, outputs);
  state.value = std::move(product.value);
  state.outcome.status = Status::computed;
}

void Evaluator::write_outputs(TaskId id, const std::vector<FileContents>& files) {
  try {
    if (!files.empty()) states_[id].outcome.written = update_files(files);
  } catch (const std::runtime_error& error) {
    throw KeyError(plan_[id].outputs()->key->name, error.what());
  }
}

// A value that the cache has lost is computed again from its inputs, which may be lost in turn, to any depth.
ValuePtr Evaluator::obtain(TaskId id) {
  struct Frame {
    TaskId id;
    TaskIds inputs;
    std::vector<ValuePtr> values;
  };
  std::vector<Frame> stack;
  for (;;) {
    ValuePtr value = load(id);
    if (!value) {
      Frame& frame = stack.emplace_back(Frame{id, {}, {}});
      plan_[id].for_each_input([&](TaskId input) { frame.inputs.push_back(input); });
    }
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
  if (task.type != &literal_node()) return state.value = graph_cache_->load(*task.result, state.record.value);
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
  const Fingerprint fingerprint(task, value_hashes_, files);
  if (state.key != fingerprint.key(false) && state.key != fingerprint.key(true)) {
    throw std::runtime_error("a file that " + task.label + " reads changed during the run; run again");
  }
  if (state.outcome.status == Status::cached) state.outcome.reason = "its cached value was lost or damaged";
  compute(id, inputs, files, &fingerprint);
  state.in_journal = false;
  state.marks = fingerprint.marks();
  return state.value;
}

void Evaluator::release(TaskId id) {
  State& state = states_[id];
  if (--state.readers > 0 || state.is_target) return;
  const std::lock_guard lock(state.mutex);
  state.value.reset();
}

void Evaluator::add_warnings(TaskId id, const Record& record) {
  for (const Record::Warning& warning : record.warnings) {
    states_[id].outcome.messages.push_back(plan_[id].diagnose(Severity::warning, warning.key, warning.text));
  }
}

// Tasks that did not run this time keep their old entries; those that are gone from the graph lose theirs.
void Evaluator::update_journal() {
  const auto is_news = [&](TaskId id) {
    return states_[id].sound && !states_[id].in_journal && plan_[id].type != &literal_node();
  };
  if (std::none_of(needed_.begin(), needed_.end(), is_news)) return;
  std::vector<Journal::Entry> entries;
  std::deque<std::string> records;
  for (TaskId id = 0; id < plan_.size(); ++id) {
    if (plan_[id].type == &literal_node()) continue;
    const std::uint64_t label = label_of(plan_[id]);
    if (is_news(id)) {
      entries.push_back({label, states_[id].key, records.emplace_back(states_[id].record.encode()), states_[id].marks});
    } else if (const Journal::Entry* old = graph_cache_->journal().find_label(label)) {
      entries.push_back(*old);
    }
  }
  graph_cache_->set_journal(Journal(entries));
}

}  // namespace planeflow::engine
