// Everything that a task's result depends on: as one key for the cache, and item by item to say why it ran.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "engine/cache/record.hpp"
#include "engine/graph/plan.hpp"

namespace planeflow::engine {

class Fingerprint {
 public:
  /// `inputs` has the hash of each input's value, so a task whose inputs ran again but came out the same keeps its key.
  Fingerprint(const Task& task, std::span<const Hash> inputs, std::span<const InputFile> files);

  /// A node that asks for the graph's tolerance is filed under a second key, so that only such nodes depend on it.
  Hash key(bool with_tolerance) const;
  /// A few bytes of the hash of each key, file and input.
  std::string marks() const;

  /// What differs from the journal's entry for this task.
  std::string difference(const Journal& journal, const Plan& plan) const;

 private:
  struct Item {
    const Argument* argument;
    enum class Kind { key, file, input } kind;
    TaskId input = 0;
  };

  const Task& task_;
  std::vector<Item> items_;
  std::vector<Hash> hashes_;  // of each item
  Hash key_;
};

/// How the journal knows a task from one run to the next.
std::uint64_t label_of(const Task& task);
/// The part of that which all the tasks of one named node share.
inline std::uint32_t stem_of(std::uint64_t label) { return static_cast<std::uint32_t>(label >> 40); }

}  // namespace planeflow::engine
