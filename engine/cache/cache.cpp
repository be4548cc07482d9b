// The cache's folder.
#include "engine/cache/cache.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <ctime>
#include <filesystem>
#include <stdexcept>
#include <tuple>
#include <vector>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/support/files.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

/// In the order of Cache::Kind.
constexpr std::array<std::string_view, 5> extensions{".result", ".blob", ".journal", ".tree", ".usage"};

/// A temporary file that has not grown for this long has lost its process.
constexpr std::time_t abandoned_seconds = 3600;

Hash checksum(const Hash& name, std::string_view bytes) { return combine(name, hash_of(bytes)); }

bool is_entry(std::string_view name) {
  constexpr std::size_t digits = 2 * sizeof(Hash);
  return name.find_first_not_of("0123456789abcdef") == digits &&
         std::find(extensions.begin(), extensions.end(), name.substr(digits)) != extensions.end();
}

struct Entry {
  std::time_t seconds;
  long nanoseconds;
  std::uint64_t bytes;
  std::string path;
};

std::vector<Entry> list_entries(const std::string& folder) {
  std::vector<Entry> entries;
  std::error_code error;
  for (std::filesystem::directory_iterator file(folder, error), end; !error && file != end; file.increment(error)) {
    const std::string name = file->path().filename().string();
    struct stat status{};
    if (lstat(file->path().c_str(), &status) != 0 || !S_ISREG(status.st_mode)) continue;
    if (is_entry(name) ||
        (PendingFile::is_temporary(name) && std::time(nullptr) - status.st_mtime > abandoned_seconds)) {
      entries.push_back({status.st_mtim.tv_sec, status.st_mtim.tv_nsec, static_cast<std::uint64_t>(status.st_size),
                         file->path().string()});
    }
  }
  return entries;
}

}  // namespace

Cache::Cache(const std::string& folder, bool read_only)
    : folder_(path_in(folder, "planeflow-entries")), read_only_(read_only) {}

std::string Cache::path(Kind kind, const Hash& name) const {
  return path_in(folder_, name.hex().append(extensions[static_cast<std::size_t>(kind)]));
}

std::optional<std::string> Cache::read(Kind kind, const Hash& name) {
  std::optional<std::string> bytes = try_read_file(path(kind, name));
  Hash sum;
  if (!bytes || bytes->size() < sizeof sum) return {};
  std::memcpy(&sum, bytes->data() + bytes->size() - sizeof sum, sizeof sum);
  bytes->resize(bytes->size() - sizeof sum);
  if (sum != checksum(name, *bytes)) return {};
  touch(kind, name);
  return bytes;
}

void Cache::write(Kind kind, const Hash& name, std::string_view bytes) {
  attempt(bytes.size() + sizeof(Hash), [&] {
    const Hash sum = checksum(name, bytes);
    PendingFile file(folder_, folder_);
    file.write(bytes);
    file.write({reinterpret_cast<const char*>(&sum), sizeof sum});
    file.commit(path(kind, name));
  });
}

bool Cache::touch(Kind kind, const Hash& name) const {
  const std::string file = path(kind, name);
  return (!read_only_ && utimensat(AT_FDCWD, file.c_str(), nullptr, 0) == 0) || access(file.c_str(), R_OK) == 0;
}

bool Cache::attempt(std::size_t bytes, const std::function<void()>& step) {
  if (!writable()) return false;
  try {
    step();
    written_ += bytes;
    return true;
  } catch (const std::runtime_error& error) {
    if (!failed_.exchange(true)) problem_ = error.what();
    return false;
  }
}

// Listing a large cache takes longer than most runs, so runs keep a total. Processes that add to it at the same moment,
// or that write the same entry, make it drift, which only moves the moment of the next listing.
std::uint64_t Cache::add_to_total(std::uint64_t bytes) {
  std::uint64_t total = 0;
  if (const auto known = read(Kind::usage, {}); known && known->size() == sizeof total) {
    std::memcpy(&total, known->data(), sizeof total);
    total += bytes;
  } else {
    total = usage().bytes;
  }
  write(Kind::usage, {}, {reinterpret_cast<const char*>(&total), sizeof total});
  return total;
}

std::optional<std::string> Cache::finish(std::uint64_t limit) {
  if (written_ > 0 && add_to_total(written_) > limit) {
    attempt(0, [&] { prune(limit - limit / 4); });  // leaves room, so that the next run need not list it again
  }
  written_ = 0;
  return failed_.exchange(false) ? std::optional(problem_) : std::nullopt;
}

Cache::Usage Cache::usage() const {
  Usage usage;
  for (const Entry& entry : list_entries(folder_)) usage = {usage.entries + 1, usage.bytes + entry.bytes};
  return usage;
}

Cache::Usage Cache::prune(std::uint64_t limit) {
  const std::string total = path(Kind::usage, {});
  std::vector<Entry> entries = list_entries(folder_);
  std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) {
    return std::tie(a.seconds, a.nanoseconds, a.path) > std::tie(b.seconds, b.nanoseconds, b.path);
  });
  Usage deleted;
  std::uint64_t seen = 0;
  for (const Entry& entry : entries) {
    seen += entry.bytes;
    if (seen <= limit && limit > 0) continue;
    if (unlink(entry.path.c_str()) != 0 && errno != ENOENT) {
      const std::string cause = std::generic_category().message(errno);
      throw std::runtime_error("cannot delete " + quote_path(entry.path) + ": " + cause);
    }
    deleted = {deleted.entries + 1, deleted.bytes + entry.bytes};
  }
  unlink(total.c_str());  // the next run that writes counts again
  return deleted;
}

}  // namespace planeflow::engine
