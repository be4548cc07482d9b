// Runs the tasks that some targets need, taking from memory whatever has not changed.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/cache/graph_cache.hpp"
#include "engine/graph/plan.hpp"
#include "engine/run/call.hpp"
#include "engine/run/fingerprint.hpp"

namespace planeflow::engine {

/// In rising order of what a reader of the report most needs to know.
enum class Status { unneeded, cached, computed, stale, skipped, failed };

std::string_view name_of(Status status);

struct Outcome {
  Status status = Status::unneeded;
  double seconds = 0;
  std::string reason;
  std::vector<Diagnostic> messages;
  std::vector<std::string> written;  ///< the files that it had to write or restore
};

class Evaluator {
 public:
  struct Options {
    int threads = 0;  ///< 0 for one a core
    bool dry_run = false;
    bool load_targets = false;  ///< for `value`
  };

  /// Without a `graph_cache`, everything runs and nothing is hashed.
  Evaluator(const Plan& plan, const TaskIds& targets, GraphCache* graph_cache, FileLog& files, Options options);

  void run();

  const TaskIds& needed() const { return needed_; }
  const Outcome& outcome(TaskId id) const { return states_[id].outcome; }
  const ValuePtr& value(TaskId target) const { return states_[target].value; }

  // These two may be read while it runs.
  std::size_t finished() const { return finished_; }
  /// One of the tasks that are being computed; null if none.
  const Task* busy_with() const { return busy_with_; }

 private:
  struct State {
    Outcome outcome;
    bool sound = false;  ///< whether the tasks that use it can go on; set once, before they start
    bool is_target = false;
    std::atomic<std::uint32_t> readers = 0;  ///< uses by tasks that have not finished
    Hash key;
    Record record;
    std::string marks;
    bool in_journal = false;  ///< whether the journal has it as it is now
    /// Guards `value`, and all else once the task has finished. No thread ever holds two of these.
    std::mutex mutex;
    ValuePtr value;
  };

  void visit(TaskId id);
  void bring_up_to_date(TaskId id);
  bool is_held_back(TaskId id);
  bool recall(TaskId id, const Fingerprint& fingerprint);
  bool restore_outputs(TaskId id);
  void compute(TaskId id, std::span<const ValuePtr> inputs, std::span<const InputFile> files,
               const Fingerprint* fingerprint);
  void write_outputs(TaskId id, const std::vector<FileContents>& files);

  ValuePtr obtain(TaskId id);
  ValuePtr load(TaskId id);
  ValuePtr recompute(TaskId id, std::span<const ValuePtr> inputs);
  void release(TaskId id);

  void add_warnings(TaskId id, const Record& record);
  void update_journal();

  const Plan& plan_;
  GraphCache* graph_cache_;
  FileLog& files_;
  Options options_;
  Locator locator_;
  TaskIds needed_;
  std::vector<State> states_;
  std::vector<Hash> value_hashes_;
  std::atomic<std::size_t> finished_ = 0;
  std::atomic<const Task*> busy_with_ = nullptr;
};

}  // namespace planeflow::engine
