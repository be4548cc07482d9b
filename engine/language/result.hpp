// A node's value, as expressions read it.
#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/language/object.hpp"
#include "engine/support/hash.hpp"

namespace planeflow::engine {

/// Works out each field once, however many turns of a loop ask. Safe for many threads, but for `prefetch`.
class Result {
 public:
  Result(std::string_view name, TaskId task, ValuePtr value);

  const std::string& name() const { return name_; }
  TaskId task() const { return task_; }
  const ValueType& type() const { return value_->type(); }

  Datum field(const Field& field) const;
  /// Throws Misuse if values of its type have none.
  const Elements& elements() const;
  Datum element_field(std::size_t index, const Field& field) const;

  /// A number that sums up the elements, and that each turn of a loop may ask for.
  double summary(const Hash& question, const std::function<double()>& work_out) const;

  /// Works out for all elements, side by side, the fields that were asked of some. A loop calls it after its first
  /// turn, since turns are planned one after another.
  void prefetch() const;

 private:
  struct Column {
    const Field* field;
    std::vector<std::optional<Datum>> cells;  ///< none until prefetched; empty where that failed
  };

  std::string name_;
  TaskId task_;
  ValuePtr value_;
  mutable std::mutex mutex_;  // never held while a value is asked, which may run parallel loops
  mutable std::vector<std::optional<Datum>> fields_;
  mutable std::shared_ptr<const Elements> elements_;
  mutable std::vector<Column> columns_;
  mutable std::unordered_map<Hash, double, Hash::Bucket> summaries_;
};

}  // namespace planeflow::engine
