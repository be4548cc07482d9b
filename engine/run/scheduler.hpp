// Visits tasks side by side, each after those that it waits for. Tasks may be added while others run.
#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include <tbb/task_group.h>

#include "engine/graph/ids.hpp"

namespace planeflow::engine {

/// Use it within `with_threads`. Safe for many threads.
class Scheduler {
 public:
  /// The visits of the single lane take turns, without blocking a thread. The latest goes first, so that a recursion
  /// reaches its limit of depth before it spreads.
  enum class Lane : std::uint8_t { any, single };

  /// `visit` must not throw, and ends by calling `finish` or `add` for its task. It should do its work in
  /// isolation, or its thread may start another visit while it waits for a parallel loop; but not those two calls,
  /// since tasks that are started in isolation stay in it.
  explicit Scheduler(std::function<void(TaskId)> visit) : visit_(std::move(visit)) {}

  /// One visit, once the `awaited` have finished. They need not have been added yet.
  void add(TaskId task, std::span<const TaskId> awaited, Lane lane);
  void finish(TaskId task);
  /// Returns when no visit is running or ready. Tasks that wait for each other are left unfinished.
  void wait() { group_.wait(); }
  /// No more visits start, and the parallel loops within those under way return unfinished.
  void cancel() { group_.cancel(); }

 private:
  static constexpr std::uint32_t no_link = ~std::uint32_t{0};

  struct Node {
    std::uint32_t waits_for = 0, first_waiter = no_link;
    Lane lane = Lane::any;
    bool finished = false;
  };
  struct Link {
    TaskId waiter;
    std::uint32_t next;
  };

  // With the lock held.
  Node& node(TaskId task);
  void start(TaskId task);

  void drain_single_lane();

  std::function<void(TaskId)> visit_;
  tbb::task_group group_;
  std::mutex mutex_;
  std::vector<Node> nodes_;
  std::vector<Link> links_;
  TaskIds single_lane_;
  bool is_draining_ = false;
};

}  // namespace planeflow::engine
