// What a run takes from the cache and the journal, and what it leaves there.
#include <algorithm>
#include <array>
#include <deque>
#include <unordered_set>

#include "engine/run/evaluator.hpp"
#include "engine/support/stopwatch.hpp"

namespace planeflow::engine {
namespace {

// A loop of 100,000 circles would spend most of its time, and 400 MB, on a file for each. So in a large run, a small
// result that is quicker to make than to write is kept in the journal alone.
constexpr std::size_t many_tasks = 2000;
constexpr double seconds_to_write_a_file = 1e-4;

}  // namespace

Fingerprint Evaluator::fingerprint_of(const Task& task, std::span<const InputFile> files) const {
  std::vector<Hash> inputs;
  task.for_each_input([&](TaskId input) { inputs.push_back(states_[input].hash); });
  return {task, inputs, files};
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

// Takes the product's record. The `stopwatch` has run since the node began.
void Evaluator::remember(TaskId id, const Fingerprint& fingerprint, Product& product, const Stopwatch& stopwatch) {
  State& state = states_[id];
  product.record.value = product.value ? graph_cache_->save(product.value) : StoredValue{{}, ""};
  for (const std::string& bytes : product.outputs) {
    product.record.outputs.push_back(graph_cache_->blobs().save_bytes(bytes));
  }
  state.key = fingerprint.key(product.used_tolerance);
  state.record = std::move(product.record);
  const bool trifle = known_ > many_tasks && state.record.value.bytes && product.outputs.empty() &&
                      stopwatch.seconds() < seconds_to_write_a_file;
  if (!trifle) graph_cache_->save(state.key, state.record);
}

// Tasks that did not run this time keep their old entries. Those that are gone from the graph lose theirs, which can be
// told only of a named node that was planned to its end.
void Evaluator::update_journal() {
  const auto has_entry = [&](TaskId id) {
    return !plan_[id].is_given() && !plan_[id].resume && !is_left_unwritten(plan_[id]);
  };
  const auto is_news = [&](TaskId id) { return states_[id].sound && !states_[id].in_journal && has_entry(id); };
  if (std::ranges::none_of(needed_, is_news)) return;
  const Journal& journal = graph_cache_->journal();
  std::vector<Journal::Entry> entries;
  std::deque<std::string> records;
  std::vector<bool> is_replaced(journal.entries().size());
  std::unordered_set<std::uint32_t> unplanned;
  for (TaskId id = 0; id < plan_.size(); ++id) {
    if (plan_[id].resume && !states_[id].sound) unplanned.insert(stem_of(label_of(plan_[id])));
    if (!has_entry(id)) continue;
    const std::uint64_t label = label_of(plan_[id]);
    const Journal::Entry* old = journal.find_label(label);
    if (old) is_replaced[old - journal.entries().data()] = true;
    if (is_news(id)) {
      entries.push_back({label, states_[id].key, records.emplace_back(states_[id].record.encode()), states_[id].marks});
    } else if (old) {
      entries.push_back(*old);
    }
  }
  for (std::size_t i = 0; !unplanned.empty() && i < is_replaced.size(); ++i) {
    const Journal::Entry& old = journal.entries()[i];
    if (!is_replaced[i] && unplanned.contains(stem_of(old.label)) && journal.find_label(old.label) == &old)
      entries.push_back(old);
  }
  graph_cache_->set_journal(Journal(entries));
}

}  // namespace planeflow::engine
