// Reading files, and writing them whole or not at all. Failures throw std::runtime_error with the path and the cause.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/support/limits.hpp"

namespace planeflow::engine {

/// Empty for a bare name.
std::string folder_of(std::string_view path);
/// `name` itself if it is absolute or `folder` is empty.
std::string path_in(std::string_view folder, std::string_view name);
/// Absolute, with symbolic links followed, also to what does not exist yet: two names of one file give the same text.
std::string real_path(const std::string& path);

/// A regular file, open for reading.
class OpenFile {
 public:
  /// Check `is_open`; if it is not, `problem` says why.
  explicit OpenFile(const std::string& path);
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile();

  bool is_open() const { return problem_.empty(); }
  const std::string& problem() const { return problem_; }
  std::size_t size() const { return size_; }
  /// False unless all of it was read.
  bool read(std::size_t offset, void* data, std::size_t size) const;

 private:
  int descriptor_;
  std::size_t size_ = 0;
  std::string problem_;
};

std::string read_file(const std::string& path, std::size_t limit = limits::file_bytes);
std::optional<std::string> try_read_file(const std::string& path);

/// A file that has no name until it is complete, so that a kill or a full disk leaves nothing behind.
class PendingFile {
 public:
  /// Makes the folder if need be. Messages call the file `purpose`.
  PendingFile(std::string folder, std::string purpose);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  void write(std::string_view bytes);
  /// Replaces `path`, which is in the folder, and keeps its permissions.
  void commit(const std::string& path);

  /// Whether a file of this name is one that a killed process may have left, where files cannot be nameless.
  static bool is_temporary(std::string_view name);

 private:
  [[noreturn]] void fail() const;
  void open();

  std::string folder_, purpose_, temporary_;
  int descriptor_ = -1;
};

struct FileContents {
  std::string path;
  std::string_view bytes;
};

/// Writes the files that differ from what is on disk, and returns their paths. None is replaced before all are written.
/// Links stay links. A device, a pipe or an open descriptor, such as /dev/stdout, is just written to.
std::vector<std::string> update_files(const std::vector<FileContents>& files);

/// Remembers which files a run read, or tried to, and what state each was in just before. Safe for many threads.
class FileLog {
 public:
  using Paths = std::set<std::string>;

  /// With `readable`, `read` throws for any other path.
  explicit FileLog(const Paths* readable = nullptr) : readable_(readable) {}

  std::string read(const std::string& path, std::size_t limit = limits::file_bytes);
  /// For a file that is read by other means.
  void note(const std::string& path);
  /// Sorted.
  std::vector<std::string> paths() const;
  bool any_changed() const;
  /// Takes the files' present states as the known ones.
  void refresh();

 private:
  using Stamp = std::array<std::int64_t, 6>;
  static Stamp stamp_of(const std::string& path);

  const Paths* readable_;
  mutable std::mutex mutex_;
  std::map<std::string, Stamp> stamps_;
};

}  // namespace planeflow::engine
