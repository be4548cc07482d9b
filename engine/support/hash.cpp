// 128-bit hashes, by XXH3.
#include "engine/support/hash.hpp"

#include <array>
#include <cstring>

#define XXH_INLINE_ALL
#include <fmt/core.h>
#include <link.h>
#include <xxhash.h>

#include "engine/support/files.hpp"
#include "engine/support/late_libraries.hpp"

namespace planeflow::engine {
namespace {

/// The linker's digest of a loaded object; empty if it has none.
std::string_view build_id(const dl_phdr_info& object) {
  const auto padded = [](std::size_t size) { return (size + 3) / 4 * 4; };
  for (int i = 0; i < object.dlpi_phnum; ++i) {
    const auto& segment = object.dlpi_phdr[i];
    if (segment.p_type != PT_NOTE) continue;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as integers
    const char* notes = reinterpret_cast<const char*>(object.dlpi_addr + segment.p_vaddr);
    ElfW(Nhdr) note;
    for (std::size_t at = 0; at + sizeof note <= segment.p_memsz; at += padded(note.n_descsz)) {
      std::memcpy(&note, notes + at, sizeof note);
      at += sizeof note + padded(note.n_namesz);
      if (note.n_type == NT_GNU_BUILD_ID && at + note.n_descsz <= segment.p_memsz) return {notes + at, note.n_descsz};
    }
  }
  return {};
}

int add_object(dl_phdr_info* object, std::size_t, void* identity) {
  const std::string name = *object->dlpi_name ? object->dlpi_name : "/proc/self/exe";
  if (name.find('/') == name.npos) return 0;  // the kernel's own object, which would tie the cache to one kernel
  std::string id(build_id(*object));
  if (id.empty()) id = try_read_file(name).value_or(name);
  *static_cast<Hash*>(identity) = combine(*static_cast<Hash*>(identity), hash_of(id));
  return 0;
}

Hash& identity() {
  static Hash sum = [] {
    Hash of_loaded;
    dl_iterate_phdr(add_object, &of_loaded);
    return of_loaded;
  }();
  return sum;
}

/// Taken before `main`, since the libraries that are opened later, such as TBB's allocator, depend on what has run.
const Hash& identity_at_start = identity();

}  // namespace

std::string Hash::hex() const { return fmt::format("{:016x}{:016x}", high, low); }

Hash hash_of(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.low64, hash.high64};
}

Hash combine(const Hash& first, const Hash& second) {
  const std::array both{first, second};
  return hash_of({reinterpret_cast<const char*>(both.data()), sizeof both});
}

struct Hasher::State {
  XXH3_state_t xxh;
};

Hasher::Hasher() : state_(std::make_unique<State>()) { XXH3_128bits_reset(&state_->xxh); }
Hasher::~Hasher() = default;

void Hasher::add(std::string_view bytes) { XXH3_128bits_update(&state_->xxh, bytes.data(), bytes.size()); }

Hash Hasher::finish() const {
  const XXH128_hash_t hash = XXH3_128bits_digest(&state_->xxh);
  return {hash.low64, hash.high64};
}

const Hash& program_identity() { return identity_at_start; }

void add_to_program_identity(std::string_view bytes) { identity() = combine(identity(), hash_of(bytes)); }

}  // namespace planeflow::engine
