// Telling, in little memory, which of many hashes surely occur only once.
#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

namespace planeflow::geometry {

/// It goes by the high bits of a hash, and takes about one lone hash in fifty for a repeat.
class Repeats {
 public:
  /// For this many calls of add().
  explicit Repeats(std::size_t count) : words_(count / 6 + 1) {}

  void add(std::uint64_t hash) {
    Word& word = words_[index_of(hash)];
    const std::uint64_t bits = bits_of(hash);
    word.again |= (word.seen & bits) == bits ? bits : 0;
    word.seen |= bits;
  }

  /// Adds a hash that will not be asked about. These come last, and may come from many threads.
  void add_other(std::uint64_t hash) {
    Word& word = words_[index_of(hash)];
    if ((~word.seen & bits_of(hash)) == 0) std::atomic_ref(word.again) |= bits_of(hash);
  }

  bool may_repeat(std::uint64_t hash) const { return (~words_[index_of(hash)].again & bits_of(hash)) == 0; }

 private:
  struct Word {
    std::uint64_t seen = 0, again = 0;
  };

  std::size_t index_of(std::uint64_t hash) const { return (hash >> 38) * words_.size() >> 26; }
  static std::uint64_t bits_of(std::uint64_t hash) {
    return std::uint64_t{1} << (hash >> 26) % 64 | std::uint64_t{1} << (hash >> 32) % 64;
  }

  std::vector<Word> words_;
};

}  // namespace planeflow::geometry
