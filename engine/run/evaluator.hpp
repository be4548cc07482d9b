// Runs the tasks that some targets need, taking from memory whatever has not changed. Pending tasks are resumed as
// their results come in, and what they plan joins the same run.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <tbb/concurrent_vector.h>

#include "engine/cache/graph_cache.hpp"
#include "engine/graph/plan.hpp"
#include "engine/run/call.hpp"
#include "engine/run/file_claims.hpp"
#include "engine/run/fingerprint.hpp"
#include "engine/support/stopwatch.hpp"

namespace planeflow::engine {

class Scheduler;

/// In rising order of what a reader of the report most needs to know.
enum class Status { unneeded, cached, computed, stale, skipped, failed };

std::string_view name_of(Status status);

struct Outcome {
  Status status = Status::unneeded;
  double seconds = 0;
  std::string reason;
  std::vector<Diagnostic> messages;
  std::vector<std::string> written;  ///< the files that it had to write or restore
  /// False for what a user takes for a key, and for a pending task that other tasks speak for.
  bool is_shown = true;
};

class Evaluator final : Results {
 public:
  struct Options {
    int threads = 0;  ///< 0 for one a core
    bool dry_run = false;
    bool load_targets = false;  ///< for `value`
    /// If not, a node that only writes files does not run. Its inputs are loaded in place of its value.
    bool write_files = true;
  };

  /// Without a `graph_cache`, everything runs and nothing is hashed. The `claims` hold those of the tasks so far.
  Evaluator(const Plan& plan, GraphCache* graph_cache, FileLog& files, FileClaims& claims, Options options);

  void run(const TaskIds& targets);

  /// In ascending order.
  const TaskIds& needed() const { return needed_; }
  const Outcome& outcome(TaskId id) const { return states_[id].outcome; }
  /// With each pending task replaced by what it became, if it got so far.
  TaskIds settled(const TaskIds& tasks) const;
  /// Of a settled target.
  const ValuePtr& value(TaskId target) const { return states_[target].value; }

  /// Of settled targets: their values, and the layers of those that were to write files.
  std::vector<ValuePtr> shown_values(const TaskIds& targets) const;
  /// Of a target that was to write files. Null if it fails; then there is a message.
  std::shared_ptr<const Picture> picture_of(TaskId target, std::vector<Diagnostic>& messages);

  // These are for any thread, while it runs.
  /// What has not finished counts as unneeded, or as failed.
  void cancel();
  std::size_t known() const { return known_; }
  std::size_t finished() const { return finished_; }
  /// One of the tasks that are being computed; null if none.
  const Task* busy_with() const { return busy_with_; }

 private:
  struct State {
    Outcome outcome;
    bool is_needed = false;
    std::atomic<bool> sound = false;  ///< whether the tasks that use it can go on; set once, before they start
    std::atomic<bool> finished = false;
    std::atomic<bool> is_wanted_again = false;  ///< after its last reader had finished
    std::atomic<std::uint32_t> readers = 0;     ///< uses by targets, and by tasks that have not finished
    Hash hash;                                  ///< of its value; this and the weight do not change once it is sound
    std::size_t weight = 0;
    Hash key;
    Record record;
    std::string marks;
    bool in_journal = false;  ///< whether the journal has it as it is now

    // Of a pending task.
    TaskIds held;             ///< what it waits for, and then what it became
    bool is_planned = false;  ///< whether `held` is the latter

    /// Guards what follows, and all else once the task has finished. No thread ever holds two of these.
    std::mutex mutex;
    ValuePtr value;
    std::shared_ptr<const Result> result;
    bool has_let_go = false;  ///< of `held`
  };

  /// Thrown in a dry run, for a value that only running could bring back.
  struct Lost {};

  bool is_left_unwritten(const Task& task) const { return !options_.write_files && task.outputs() && !task.result; }

  // evaluator.cpp: one task
  void load_target(TaskId id);
  TaskIds need(const TaskIds& tasks);
  void schedule(const TaskIds& fresh);
  void visit(TaskId id);
  void finish(TaskId id);
  void fail(TaskId id);
  bool is_held_back(TaskId id, const TaskIds& inputs);
  void bring_up_to_date(TaskId id);
  void compute(TaskId id, std::span<const ValuePtr> inputs, std::span<const InputFile> files,
               const Fingerprint* fingerprint);
  void write_outputs(TaskId id, const std::vector<FileContents>& files);
  void add_warnings(TaskId id, const Record& record);

  // remembering.cpp: the cache and the journal
  Fingerprint fingerprint_of(const Task& task, std::span<const InputFile> files) const;
  bool recall(TaskId id, const Fingerprint& fingerprint);
  bool restore_outputs(TaskId id);
  void remember(TaskId id, const Fingerprint& fingerprint, Product& product, const Stopwatch& stopwatch);
  void update_journal();

  // holding.cpp: which values are in memory
  ValuePtr obtain(TaskId id);
  ValuePtr load(TaskId id);
  ValuePtr recompute(TaskId id, std::span<const ValuePtr> inputs);
  void hold(TaskId id);
  void release(TaskId id);
  void let_go(TaskId id);
  void let_go_of_kept();

  // pending.cpp, all in the scheduler's single lane
  void visit_pending(TaskId id);
  std::optional<TaskIds> resume(TaskId id, TaskIds& fresh);
  void hold_instead(TaskId id, TaskIds tasks);
  void report_deadlock();

  bool is_there(TaskId id) const override { return id < states_.size() && states_[id].sound; }
  const TaskIds& became(TaskId id) const override { return states_[id].held; }
  std::shared_ptr<const Result> read(TaskId id, std::string_view name) override;
  std::size_t weight(TaskId id) const override { return states_[id].weight; }

  const Plan& plan_;
  GraphCache* graph_cache_;
  FileLog& files_;
  FileClaims& claims_;
  Options options_;
  Locator locator_;
  ValueStore element_hasher_{nullptr};
  Scheduler* scheduler_ = nullptr;
  std::mutex cancel_mutex_;  // for changing that
  std::atomic<bool> is_cancelled_ = false;
  TaskIds needed_;
  tbb::concurrent_vector<State> states_;
  std::atomic<std::size_t> known_ = 0, finished_ = 0;
  std::atomic<const Task*> busy_with_ = nullptr;

  std::atomic<std::size_t> still_pending_ = 0;
  TaskIds kept_;  // values without readers, which a pending task may yet ask for
  std::mutex kept_mutex_;
};

}  // namespace planeflow::engine
