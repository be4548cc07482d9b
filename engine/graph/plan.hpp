// The tasks that a graph expands to.
#pragma once

#include <atomic>

#include <tbb/concurrent_vector.h>

#include "engine/graph/task.hpp"
#include "engine/support/buffers.hpp"
#include "engine/support/hash_index.hpp"

namespace planeflow::engine {

/// Tasks that would do the same work are one: that is how the turns of a loop, the uses of a part and the variants of a
/// sweep share whatever they have in common. One thread may add tasks while others read the earlier ones.
class Plan {
 public:
  /// Fills in the task's digests, and returns it or its earlier twin.
  TaskId add(Task task);

  const Task& operator[](TaskId id) const { return entries_[id].task; }
  TaskId size() const { return static_cast<TaskId>(entries_.size()); }

  void give_name(TaskId id) { entries_[id].is_named = true; }
  bool is_named(TaskId id) const { return entries_[id].is_named; }

  /// The `targets` and all that they use, in ascending order.
  TaskIds needed_by(const TaskIds& targets) const;

  /// What the keys of all tasks have taken, those of twins included.
  std::size_t key_bytes() const { return key_bytes_; }

 private:
  struct Entry {
    explicit Entry(Task&& added) : task(std::move(added)) {}
    Task task;
    std::atomic<bool> is_named = false;
  };

  Hash digest(Argument& argument);

  tbb::concurrent_vector<Entry> entries_;
  HashIndex known_;
  std::size_t key_bytes_ = 0;
  StringWriter scratch_;
};

}  // namespace planeflow::engine
