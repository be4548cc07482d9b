// Any bytes decode as a record, a journal or a value, or are found damaged; and no damaged file passes its checksum.
#include <cstdint>
#include <cstdlib>

#include "engine/cache/cache.hpp"
#include "engine/cache/value_store.hpp"
#include "engine/support/buffers.hpp"
#include "tests/engine/toys/sandbox.hpp"

namespace {

using namespace planeflow::engine;

template <class Entry>
void check_round_trip(const std::string& bytes) {
  std::string encoded;
  try {
    encoded = Entry::decode(bytes).encode();
  } catch (const DamagedBytes&) {
    return;
  }
  if (Entry::decode(encoded).encode() != encoded) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace planeflow::test;
  static const Sandbox box;
  const std::string bytes(data, data + size);
  check_round_trip<Record>(bytes);
  check_round_trip<Journal>(std::string(reinterpret_cast<const char*>(&program_identity()), sizeof(Hash)) +
                            bytes);  // past the program's identity

  Cache cache("cache");
  ValueStore store(&cache);
  if (const ValuePtr value = store.load(Numbers::kind, {{}, bytes});
      value && store.save(*value).hash != hash_of(bytes)) {
    std::abort();
  }
  const Hash name{1, 2};
  write(cache.path(Cache::Kind::result, name), bytes);
  write(cache.path(Cache::Kind::blob, name), bytes);
  if (cache.read(Cache::Kind::result, name) || store.load(Table::kind, {name, {}}) || store.load_bytes(name))
    std::abort();
  return 0;
}
