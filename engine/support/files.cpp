// Reading files, and writing them whole or not at all.
#include "engine/support/files.hpp"

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <chrono>
#include <filesystem>
#include <list>
#include <stdexcept>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

namespace fs = std::filesystem;

/// As many links as Linux follows in one path.
constexpr int most_links = 40;
constexpr std::string_view temporary_prefix = ".planeflow-", temporary_suffix = ".tmp";

std::string last_error() { return std::generic_category().message(errno); }

/// Unique among processes, also on different machines that share a folder.
std::string temporary_name() {
  static std::atomic<unsigned> serial;
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  return fmt::format("{}{:x}-{:x}-{:x}{}", temporary_prefix, getpid(), now, serial++, temporary_suffix);
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR && errno != EAGAIN) return false;
    // Whoever handed us a pipe may have told it not to block.
    if (pollfd room{descriptor, POLLOUT, 0}; written < 0 && errno == EAGAIN) poll(&room, 1, -1);
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

[[noreturn]] void fail_to_write(const std::string& path) {
  const std::string cause = last_error();
  throw std::runtime_error(fmt::format("cannot write {}: {}", quote_path(path), cause));
}

/// The open descriptor of this process that a path leads to, as /dev/stdout and /dev/fd/3 do.
std::optional<int> descriptor_behind(fs::path path) {
  std::error_code error;
  for (int links = 0; links < most_links && fs::is_symlink(path, error); ++links) {
    if (fs::equivalent(fs::absolute(path, error).parent_path(), "/proc/self/fd", error)) {
      const std::string name = path.filename().string();
      int descriptor = -1;
      std::from_chars(name.data(), name.data() + name.size(), descriptor);
      return descriptor;
    }
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return {};
}

/// A device or a named pipe is written to and not replaced.
void write_to_stream(const FileContents& file) {
  const int descriptor = ::open(file.path.c_str(), O_WRONLY | O_CLOEXEC);
  const bool written = descriptor >= 0 && write_all(descriptor, file.bytes);
  const int cause = errno;
  if (descriptor >= 0) close(descriptor);
  errno = cause;
  if (!written) fail_to_write(file.path);
}

/// The path with its first link replaced by what that points to; nothing if it has none.
std::optional<fs::path> follow_first_link(const fs::path& path) {
  fs::path head;
  for (auto part = path.begin(); part != path.end(); ++part) {
    head /= *part;
    std::error_code error;
    const fs::path target = fs::read_symlink(head, error);
    if (error) continue;
    head = head.parent_path() / target;
    for (++part; part != path.end(); ++part) head /= *part;
    return head;
  }
  return {};
}

}  // namespace

std::string folder_of(std::string_view path) {
  const std::size_t slash = path.rfind('/');
  return slash == path.npos ? "" : std::string(path.substr(0, std::max<std::size_t>(slash, 1)));
}

std::string path_in(std::string_view folder, std::string_view name) {
  if (folder.empty() || folder == "." || name.starts_with('/')) return std::string(name);
  return std::string(folder).append(folder.ends_with('/') ? "" : "/").append(name);
}

std::string real_path(const std::string& path) {
  std::error_code error;
  fs::path known = fs::absolute(path.empty() ? "." : path, error);
  // The standard function stops at a link that leads to nothing yet.
  for (int links = 0; links < most_links; ++links) {
    fs::path real = fs::weakly_canonical(known, error);
    if (error) break;
    const std::optional<fs::path> further = follow_first_link(real);
    if (!further) return real.string();
    known = *further;
  }
  return known.lexically_normal().string();
}

OpenFile::OpenFile(const std::string& path) : descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
  struct stat status{};
  if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) {
    problem_ = last_error();
  } else if (!S_ISREG(status.st_mode)) {
    problem_ = S_ISDIR(status.st_mode) ? "it is a folder" : "it is not a regular file";
  }
  size_ = status.st_size;
}

OpenFile::~OpenFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

bool OpenFile::read(std::size_t offset, void* data, std::size_t size) const {
  for (std::size_t done = 0; done < size;) {
    const ssize_t got =
        pread(descriptor_, static_cast<char*>(data) + done, size - done, static_cast<off_t>(offset + done));
    if (got == 0 || (got < 0 && errno != EINTR)) return false;
    if (got > 0) done += got;
  }
  return true;
}

std::string read_file(const std::string& path, std::size_t limit) {
  const auto failure = [&](const std::string& cause) {
    return std::runtime_error(fmt::format("cannot read {}: {}", quote_path(path), cause));
  };
  const OpenFile file(path);
  if (!file.is_open()) throw failure(file.problem());
  if (file.size() > limit) throw failure(fmt::format("it is larger than the limit of {} MB", limit >> 20));
  std::string bytes(file.size(), '\0');
  if (!file.read(0, bytes.data(), bytes.size())) throw failure("it ended early; is it still being written?");
  return bytes;
}

std::optional<std::string> try_read_file(const std::string& path) {
  const OpenFile file(path);
  if (!file.is_open() || file.size() > limits::file_bytes) return {};
  std::string bytes(file.size(), '\0');
  if (!file.read(0, bytes.data(), bytes.size())) return {};
  return bytes;
}

PendingFile::PendingFile(std::string folder, std::string purpose)
    : folder_(folder.empty() ? "." : std::move(folder)), purpose_(std::move(purpose)) {
  open();
  if (descriptor_ < 0 && errno == ENOENT) {
    std::error_code error;
    fs::create_directories(folder_, error);
    open();
    if (descriptor_ < 0 && error) errno = error.value();
  }
  if (descriptor_ < 0) fail();
}

void PendingFile::open() {
  // A nameless file gets its name through /proc. Without that, or on a file system such as NFS, it needs one at once.
  static const bool can_link = access("/proc/self/fd", X_OK) == 0;
  if (can_link) descriptor_ = ::open(folder_.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor_ >= 0) return;
  std::string path = path_in(folder_, temporary_name());
  descriptor_ = ::open(path.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor_ >= 0) temporary_ = std::move(path);
}

PendingFile::~PendingFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void PendingFile::fail() const { fail_to_write(purpose_); }

void PendingFile::write(std::string_view bytes) {
  if (!write_all(descriptor_, bytes)) fail();
}

void PendingFile::commit(const std::string& path) {
  if (temporary_.empty()) {
    const std::string self = fmt::format("/proc/self/fd/{}", descriptor_);
    const auto link = [&](const std::string& name) {
      return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
    };
    if (link(path)) return;
    if (errno != EEXIST) fail();
    temporary_ = path_in(folder_, temporary_name());
    if (!link(temporary_)) fail();
  }
  if (struct stat old{}; stat(path.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode & 0777);
  const int closed = close(descriptor_);  // NFS reports a full disk only now
  descriptor_ = -1;
  if (closed != 0 || rename(temporary_.c_str(), path.c_str()) != 0) fail();
  temporary_.clear();
}

bool PendingFile::is_temporary(std::string_view name) {
  return name.starts_with(temporary_prefix) && name.ends_with(temporary_suffix);
}

std::vector<std::string> update_files(const std::vector<FileContents>& files) {
  std::vector<std::string> written, targets;
  std::list<PendingFile> pending;
  for (const FileContents& file : files) {
    struct stat status{};
    const bool exists = stat(file.path.c_str(), &status) == 0;
    if (!exists && errno == ELOOP) fail_to_write(file.path);
    if (const std::optional<int> descriptor = descriptor_behind(file.path)) {
      // Opening it anew would lose its position, and replacing the file behind it would lose what others wrote there.
      if (!write_all(*descriptor, file.bytes)) fail_to_write(file.path);
    } else if (exists && !S_ISREG(status.st_mode)) {
      write_to_stream(file);
    } else if (!exists || static_cast<std::size_t>(status.st_size) != file.bytes.size() ||
               try_read_file(file.path) != file.bytes) {
      targets.push_back(real_path(file.path));  // a symbolic link stays one
      pending.emplace_back(folder_of(targets.back()), file.path).write(file.bytes);
      written.push_back(file.path);
    }
  }
  auto target = targets.begin();
  for (PendingFile& file : pending) file.commit(*target++);
  return written;
}

FileLog::Stamp FileLog::stamp_of(const std::string& path) {
  struct stat s{};
  if (stat(path.c_str(), &s) != 0) return {};
  return {static_cast<std::int64_t>(s.st_ino),
          s.st_size,
          s.st_mtim.tv_sec,
          s.st_mtim.tv_nsec,
          s.st_ctim.tv_sec,
          s.st_ctim.tv_nsec};
}

void FileLog::note(const std::string& path) {
  const std::lock_guard lock(mutex_);
  stamps_.try_emplace(path, stamp_of(path));
}

std::string FileLog::read(const std::string& path, std::size_t limit) {
  if (readable_ && !readable_->contains(path)) {
    throw std::runtime_error(
        fmt::format("a param that is set in the page cannot make the graph read {}; set it in the file, or with --set",
                    quote_path(path)));
  }
  note(path);
  return read_file(path, limit);
}

std::vector<std::string> FileLog::paths() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> paths;
  paths.reserve(stamps_.size());
  for (const auto& [path, stamp] : stamps_) paths.push_back(path);
  return paths;
}

bool FileLog::any_changed() const {
  const std::lock_guard lock(mutex_);
  return std::any_of(stamps_.begin(), stamps_.end(),
                     [](const auto& file) { return stamp_of(file.first) != file.second; });
}

void FileLog::refresh() {
  const std::lock_guard lock(mutex_);
  for (auto& [path, stamp] : stamps_) stamp = stamp_of(path);
}

}  // namespace planeflow::engine
