#include "engine/run/scheduler.hpp"

#include <utility>

namespace planeflow::engine {

Scheduler::Node& Scheduler::node(TaskId task) {
  if (task >= nodes_.size()) nodes_.resize(task + 1);
  return nodes_[task];
}

void Scheduler::add(TaskId task, std::span<const TaskId> awaited, Lane lane) {
  const std::lock_guard lock(mutex_);
  node(task).lane = lane;
  for (const TaskId id : awaited) {
    Node& other = node(id);
    if (other.finished) continue;
    links_.push_back({task, std::exchange(other.first_waiter, static_cast<std::uint32_t>(links_.size()))});
    ++nodes_[task].waits_for;
  }
  if (nodes_[task].waits_for == 0) start(task);
}

void Scheduler::finish(TaskId task) {
  const std::lock_guard lock(mutex_);
  nodes_[task].finished = true;
  for (std::uint32_t link = nodes_[task].first_waiter; link != no_link; link = links_[link].next) {
    if (--nodes_[links_[link].waiter].waits_for == 0) start(links_[link].waiter);
  }
}

void Scheduler::start(TaskId task) {
  if (nodes_[task].lane == Lane::any) return group_.run([this, task] { visit_(task); });
  single_lane_.push_back(task);
  if (!std::exchange(is_draining_, true)) group_.run([this] { drain_single_lane(); });
}

void Scheduler::drain_single_lane() {
  for (std::unique_lock lock(mutex_); (is_draining_ = !single_lane_.empty()); lock.lock()) {
    const TaskId task = single_lane_.back();
    single_lane_.pop_back();
    lock.unlock();
    visit_(task);
  }
}

}  // namespace planeflow::engine
