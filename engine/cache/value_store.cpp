// Values, their shared parts and output files, stored under the hashes of their bytes.
#include "engine/cache/value_store.hpp"

#include <algorithm>

#include "engine/cache/cache.hpp"
#include "engine/support/buffers.hpp"
#include "engine/support/files.hpp"

namespace planeflow::engine {
namespace {

/// Large enough to make system calls rare, small enough to stay in the processor's cache between hashing and copying.
constexpr std::size_t chunk_size = 64 << 10;

/// A value up to this size is kept in its record and saves a file. Journals grow with it.
constexpr std::size_t largest_inline = 1 << 10;

}  // namespace

/// Hashes and writes in one pass, through one buffer; large arrays go past the buffer.
class ValueStore::BlobWriter final : public Writer {
 public:
  explicit BlobWriter(ValueStore& store) : store_(store) { rewind(); }

  StoredValue finish(std::size_t inline_size) {
    if (!hasher_ && buffered().size() < inline_size) return {hash_of(buffered()), std::string(buffered())};
    emit(buffered());
    const Hash hash = hasher_->finish();
    if (file_) store_.cache_->attempt(0, [&] { file_->commit(store_.cache_->path(Cache::Kind::blob, hash)); });
    return {hash, {}};
  }

 private:
  std::string_view buffered() const { return {buffer_.get(), static_cast<std::size_t>(next_ - buffer_.get())}; }

  void rewind() {
    next_ = buffer_.get();
    end_ = next_ + chunk_size;
  }

  void emit(std::string_view data) {
    if (!hasher_) hasher_.emplace();
    hasher_->add(data);
    if (!store_.cache_) return;
    store_.cache_->attempt(data.size(), [&] {
      if (!file_) file_.emplace(store_.cache_->entries_folder(), store_.cache_->entries_folder());
      file_->write(data);
    });
  }

  void overflow(const void* data, std::size_t size) override {
    emit(buffered());
    rewind();
    if (size < chunk_size) return bytes(data, size);
    emit({static_cast<const char*>(data), size});
  }

  void write_part(Shared object, std::type_index type, const std::function<void(Writer&)>& write) override {
    put(store_.save_part(object, type, write));
  }

  ValueStore& store_;
  std::unique_ptr<char[]> buffer_ = std::make_unique_for_overwrite<char[]>(chunk_size);
  std::optional<Hasher> hasher_;
  std::optional<PendingFile> file_;
};

/// Checks a whole blob before any of it is handed out, so that no read function ever sees damaged bytes. Then large
/// arrays are read straight into place. (A mapping would save a copy, but is fatal when an NFS client loses the file.)
class ValueStore::BlobReader final : public Reader {
 public:
  BlobReader(ValueStore& store, const StoredValue& stored) : store_(store) {
    if (stored.bytes) {
      next_ = stored.bytes->data();
      end_ = next_ + stored.bytes->size();
      return;
    }
    if (!store.cache_) throw DamagedBytes();
    if (!file_.emplace(store.cache_->path(Cache::Kind::blob, stored.hash)).is_open()) throw DamagedBytes();
    buffer_.resize(std::min(file_->size(), chunk_size));
    Hasher hasher;
    do {
      refill();
      hasher.add({next_, end_});
    } while (offset_ < file_->size());
    if (hasher.finish() != stored.hash) throw DamagedBytes();
    if (file_->size() > chunk_size) {
      offset_ = 0;
      next_ = end_;
    }
    store.cache_->touch(Cache::Kind::blob, stored.hash);
  }

  std::size_t remaining() const override { return (end_ - next_) + (file_ ? file_->size() - offset_ : 0); }

 private:
  void fetch(char* data, std::size_t size) {
    if (!file_->read(offset_, data, size)) throw DamagedBytes();
    offset_ += size;
  }

  void refill() {
    const std::size_t size = std::min(buffer_.size(), file_->size() - offset_);
    fetch(buffer_.data(), size);
    next_ = buffer_.data();
    end_ = next_ + size;
  }

  void underflow(void* data, std::size_t size) override {
    if (size > remaining()) throw DamagedBytes();
    char* rest = std::copy(next_, end_, static_cast<char*>(data));
    size -= end_ - next_;
    next_ = end_;
    if (size >= buffer_.size()) return fetch(rest, size);
    refill();
    bytes(rest, size);
  }

  Shared read_part(std::type_index type, const std::function<Shared(Reader&)>& read) override {
    return store_.load_part(get<Hash>(), type, read);
  }

  ValueStore& store_;
  std::optional<OpenFile> file_;
  std::string buffer_;
  std::size_t offset_ = 0;  // of the first byte that is not buffered
};

StoredValue ValueStore::save(const Value& value) {
  BlobWriter out(*this);
  value.write(out);
  return out.finish(largest_inline);
}

ValuePtr ValueStore::load(const ValueType& type, const StoredValue& stored) {
  try {
    BlobReader in(*this, stored);
    ValuePtr value = type.read ? type.read(in) : nullptr;
    return in.remaining() == 0 ? value : nullptr;
  } catch (const std::exception&) {
    return nullptr;
  }
}

Hash ValueStore::save_bytes(std::string_view bytes) {
  BlobWriter out(*this);
  out.bytes(bytes.data(), bytes.size());
  return out.finish(0).hash;
}

std::optional<std::string> ValueStore::load_bytes(const Hash& hash) {
  std::optional<std::string> bytes = cache_ ? try_read_file(cache_->path(Cache::Kind::blob, hash)) : std::nullopt;
  return bytes && hash_of(*bytes) == hash ? std::move(bytes) : std::nullopt;
}

ValueStore::Part& ValueStore::part_at(const void* address, std::type_index type) {
  const std::lock_guard lock(mutex_);
  return by_address_[{address, type}];
}

ValueStore::Part& ValueStore::part_named(const Hash& hash, std::type_index type) {
  const std::lock_guard lock(mutex_);
  return by_hash_[{hash.low, hash.high, type}];
}

Hash ValueStore::save_part(const Shared& object, std::type_index type, const std::function<void(Writer&)>& write) {
  Part& part = part_at(object.get(), type);
  std::unique_lock lock(part.mutex);
  // An expired entry is of an older object at the same address. A known part is written again only if it was pruned.
  if (!part.object.expired() && (!cache_ || !cache_->writable() || cache_->touch(Cache::Kind::blob, part.hash))) {
    return part.hash;
  }
  BlobWriter out(*this);
  write(out);
  const Hash hash = part.hash = out.finish(0).hash;
  part.object = object;
  lock.unlock();

  Part& named = part_named(hash, type);
  // If the lock is taken, the part is being loaded, and will be known in a moment.
  if (const std::unique_lock idle(named.mutex, std::try_to_lock); idle && named.object.expired()) named.object = object;
  return hash;
}

ValueStore::Shared ValueStore::load_part(const Hash& hash, std::type_index type,
                                         const std::function<Shared(Reader&)>& read) {
  Part& named = part_named(hash, type);
  const std::lock_guard lock(named.mutex);
  if (Shared known = named.object.lock()) return known;
  BlobReader in(*this, {hash, {}});
  Shared object = read(in);
  if (!object || in.remaining() != 0) throw DamagedBytes();
  named.object = object;

  Part& part = part_at(object.get(), type);
  const std::lock_guard address_lock(part.mutex);
  part.object = object;
  part.hash = hash;
  return object;
}

void ValueStore::sweep() {
  const auto expired = [](const auto& entry) { return entry.second.object.expired(); };
  std::erase_if(by_address_, expired);
  std::erase_if(by_hash_, expired);
}

}  // namespace planeflow::engine
