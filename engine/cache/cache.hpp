// The cache's folder: files named by hashes, which many processes may read, write and delete at once.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "engine/support/hash.hpp"

namespace planeflow::engine {

/// Any entry may be missing or damaged at any time, and any write may fail: none of that is an error. There are no
/// locks, since an entry appears whole under a name that stands for its meaning. Safe for many threads.
class Cache {
 public:
  enum class Kind {
    result,   ///< a Record, named by its task's key
    blob,     ///< a value, a part or an output, named by its own hash, which is thus its checksum
    journal,  ///< a graph's last run
    tree,     ///< a large graph file, parsed
    usage,    ///< a running total of the bytes written
  };

  struct Usage {
    std::uint64_t entries = 0, bytes = 0;
  };

  explicit Cache(const std::string& folder, bool read_only = false);

  /// An entry that carries its own checksum; nothing if it is missing or damaged.
  std::optional<std::string> read(Kind kind, const Hash& name);
  void write(Kind kind, const Hash& name, std::string_view bytes);

  /// Marks an entry as just used. False if it is missing.
  bool touch(Kind kind, const Hash& name) const;

  // For entries that are streamed.
  const std::string& entries_folder() const { return folder_; }
  std::string path(Kind kind, const Hash& name) const;
  /// Runs a step of writing `bytes`, unless an earlier one has failed. True if it succeeded.
  bool attempt(std::size_t bytes, const std::function<void()>& step);
  bool writable() const { return !read_only_ && !failed_; }

  /// Ends a run, when no thread is writing: drops the least recently used entries if the cache has grown past `limit`.
  /// Returns why a write failed, if one did.
  std::optional<std::string> finish(std::uint64_t limit);

  Usage usage() const;
  /// Deletes the least recently used entries until at most `limit` bytes are left, and returns what it deleted. It
  /// touches no file that it did not name itself. Throws if a file cannot be deleted.
  Usage prune(std::uint64_t limit);

 private:
  std::uint64_t add_to_total(std::uint64_t bytes);

  std::string folder_;
  bool read_only_;
  std::atomic<bool> failed_ = false;
  std::string problem_;
  std::atomic<std::uint64_t> written_ = 0;
};

}  // namespace planeflow::engine
