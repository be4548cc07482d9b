// Values, their shared parts and output files, stored under the hashes of their bytes.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <typeindex>

#include "engine/cache/record.hpp"
#include "engine/value.hpp"

namespace planeflow::engine {

class Cache;

/// Safe for many threads. Without a cache it only hashes.
class ValueStore {
 public:
  explicit ValueStore(Cache* cache) : cache_(cache) {}

  StoredValue save(const Value& value);
  /// Null if it, or a part of it, is missing or damaged.
  ValuePtr load(const ValueType& type, const StoredValue& stored);

  Hash save_bytes(std::string_view bytes);
  std::optional<std::string> load_bytes(const Hash& hash);

  /// Forgets the parts that no value holds any more. Call it when no other thread is here.
  void sweep();

 private:
  class BlobWriter;
  class BlobReader;
  using Shared = std::shared_ptr<const void>;

  /// A part in memory. Its lock is held while it is written or read, so that this happens once; since no part contains
  /// itself, the locks cannot form a cycle.
  struct Part {
    std::mutex mutex;
    std::weak_ptr<const void> object;
    Hash hash;
  };

  Hash save_part(const Shared& object, std::type_index type, const std::function<void(Writer&)>& write);
  Shared load_part(const Hash& hash, std::type_index type, const std::function<Shared(Reader&)>& read);
  Part& part_at(const void* address, std::type_index type);
  Part& part_named(const Hash& hash, std::type_index type);

  Cache* cache_;
  std::mutex mutex_;
  std::map<std::pair<const void*, std::type_index>, Part> by_address_;
  std::map<std::tuple<std::uint64_t, std::uint64_t, std::type_index>, Part> by_hash_;
};

}  // namespace planeflow::engine
