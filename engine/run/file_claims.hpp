// Keeps a run from writing a file twice, or over one that it reads.
#pragma once

#include <string>
#include <unordered_map>
#include <unordered_set>

#include "engine/graph/plan.hpp"

namespace planeflow::engine {

class FileClaims {
 public:
  explicit FileClaims(const Plan& plan) : plan_(plan) {}

  /// These throw Mistake if they clash with a claim before. A task may be claimed again.
  void claim(const TaskIds& tasks);
  void claim_to_read(const std::string& path);
  /// The task may be of any plan.
  void claim_to_read(const Task& task);

 private:
  void claim_to_write(TaskId id);

  const Plan& plan_;
  std::unordered_set<std::string> spellings_, read_;
  std::unordered_map<std::string, TaskId> writers_;  // by real path
  std::unordered_set<TaskId> claimed_;
};

}  // namespace planeflow::engine
