// 128-bit hashes, which name everything in the cache.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace planeflow::engine {

struct Hash {
  std::uint64_t low = 0, high = 0;

  bool operator==(const Hash&) const = default;
  /// 32 digits.
  std::string hex() const;

  /// For hash tables.
  struct Bucket {
    std::size_t operator()(const Hash& hash) const noexcept { return hash.low; }
  };
};

Hash hash_of(std::string_view bytes);
Hash combine(const Hash& first, const Hash& second);

/// The same as hash_of, for bytes that come in pieces.
class Hasher {
 public:
  Hasher();
  ~Hasher();
  void add(std::string_view bytes);
  Hash finish() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Changes whenever the program, or a library that it has loaded, is built anew.
const Hash& program_identity();

}  // namespace planeflow::engine
