// All that one graph's runs remember.
#include "engine/cache/graph_cache.hpp"

#include "engine/support/buffers.hpp"
#include "engine/support/files.hpp"

namespace planeflow::engine {
namespace {

/// Nothing if the entry is missing or does not decode.
template <class T>
std::optional<T> read_entry(Cache* cache, Cache::Kind kind, const Hash& name) {
  std::optional<std::string> bytes = cache ? cache->read(kind, name) : std::nullopt;
  try {
    return bytes ? std::optional(T::decode(std::move(*bytes))) : std::nullopt;
  } catch (const DamagedBytes&) {
    return {};
  }
}

}  // namespace

GraphCache::GraphCache(Cache* cache, const std::string& graph_path, bool keep_values)
    : cache_(cache),
      journal_name_(hash_of(real_path(graph_path))),
      journal_(read_entry<Journal>(cache, Cache::Kind::journal, journal_name_).value_or(Journal())),
      values_(cache),
      keep_values_(keep_values) {}

void GraphCache::set_journal(Journal journal) {
  journal_ = std::move(journal);
  if (cache_) cache_->write(Cache::Kind::journal, journal_name_, journal_.encode());
  if (!keep_values_) return;
  decltype(kept_) current;
  for (const Journal::Entry& entry : journal_.entries())
    current.insert(kept_.extract(Record::decode(entry.record).value.hash));
  kept_ = std::move(current);
  values_.sweep();
}

std::optional<Record> GraphCache::find(const Hash& key) { return read_entry<Record>(cache_, Cache::Kind::result, key); }

void GraphCache::save(const Hash& key, const Record& record) {
  if (cache_) cache_->write(Cache::Kind::result, key, record.encode());
}

void GraphCache::touch(const Record& record) {
  if (!cache_) return;
  if (!record.value.bytes) cache_->touch(Cache::Kind::blob, record.value.hash);
  for (const Hash& output : record.outputs) cache_->touch(Cache::Kind::blob, output);
}

StoredValue GraphCache::save(const ValuePtr& value) {
  StoredValue stored = values_.save(*value);
  keep(stored.hash, value);
  return stored;
}

ValuePtr GraphCache::load(const ValueType& type, const StoredValue& stored) {
  if (keep_values_) {
    const std::lock_guard lock(mutex_);
    const auto found = kept_.find(stored.hash);
    if (found != kept_.end() && &found->second->type() == &type) return found->second;
  }
  ValuePtr value = values_.load(type, stored);
  if (value) keep(stored.hash, value);
  return value;
}

void GraphCache::keep(const Hash& hash, const ValuePtr& value) {
  if (!keep_values_) return;
  const std::lock_guard lock(mutex_);
  kept_[hash] = value;
}

}  // namespace planeflow::engine
