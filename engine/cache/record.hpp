// What is remembered of a task that has run, and of a graph's last run.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/support/hash.hpp"
#include "engine/support/hash_index.hpp"

namespace planeflow::engine {

/// A value's hash. If it is small, also its bytes; else they are the blob of that name.
struct StoredValue {
  Hash hash;
  std::optional<std::string> bytes;
};

struct Record {
  struct Warning {
    std::string key, text;
  };
  /// A question that the node put to NodeType::locate, and the hash of the file that it led to.
  struct Located {
    std::string query;
    Hash contents;
  };

  StoredValue value;
  std::uint64_t weight = 0;  ///< see ValueType::weight
  std::vector<Hash> outputs;
  std::vector<Warning> warnings;
  std::vector<Located> located;

  std::string encode() const;
  /// Throws DamagedBytes.
  static Record decode(std::string_view bytes);
};

/// The records of a graph's last run in one piece. A rerun then opens one file instead of one a node, and can say what
/// has changed since.
class Journal {
 public:
  /// Its views point into the journal that it is from.
  struct Entry {
    std::uint64_t label = 0;  ///< the hash of the task's label
    Hash key;
    std::string_view record;  ///< encoded
    std::string_view marks;   ///< see Fingerprint::marks
  };

  Journal() = default;
  /// Copies what the entries point to.
  explicit Journal(std::span<const Entry> entries);

  std::string_view encode() const { return bytes_ ? *bytes_ : std::string_view(); }
  /// Empty, and `from_other_program`, if another build wrote it. Throws DamagedBytes.
  static Journal decode(std::string bytes);

  bool from_other_program() const { return from_other_program_; }
  const std::vector<Entry>& entries() const { return entries_; }
  const Entry* find_key(const Hash& key) const;
  const Entry* find_label(std::uint64_t label) const;

 private:
  std::shared_ptr<const std::string> bytes_;
  std::vector<Entry> entries_;
  HashIndex by_key_, by_label_;
  bool from_other_program_ = false;
};

}  // namespace planeflow::engine
