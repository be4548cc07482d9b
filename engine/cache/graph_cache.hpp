// All that one graph's runs remember: the cache on disk, the journal, and under `watch` the values themselves.
#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>

#include "engine/cache/cache.hpp"
#include "engine/cache/record.hpp"
#include "engine/cache/value_store.hpp"

namespace planeflow::engine {

/// Safe for many threads, but for `set_journal`.
class GraphCache {
 public:
  /// The `cache` may be null. With `keep_values`, the values of the latest run stay loaded for the next.
  GraphCache(Cache* cache, const std::string& graph_path, bool keep_values);

  const Journal& journal() const { return journal_; }
  /// Saves it, and lets go of the values that it does not mention.
  void set_journal(Journal journal);

  /// Looks in the cache only: the journal is the caller's first choice.
  std::optional<Record> find(const Hash& key);
  void save(const Hash& key, const Record& record);
  /// Keeps what a record refers to from being pruned.
  void touch(const Record& record);

  StoredValue save(const ValuePtr& value);
  /// Null if the value is lost.
  ValuePtr load(const ValueType& type, const StoredValue& stored);
  ValueStore& blobs() { return values_; }

 private:
  void keep(const Hash& hash, const ValuePtr& value);

  Cache* cache_;
  Hash journal_name_;
  Journal journal_;
  ValueStore values_;
  bool keep_values_;
  std::mutex mutex_;
  std::unordered_map<Hash, ValuePtr, Hash::Bucket> kept_;
};

}  // namespace planeflow::engine
