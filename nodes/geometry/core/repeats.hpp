// Telling, in little memory, which of many hashes surely occur only once.
#pragma once

#include <atomic>
#include <bit>
#include <cstdint>
#include <vector>

namespace planeflow::geometry {

/// It goes by the high bits of a hash, and takes about one lone hash in twenty for a repeat.
class Repeats {
 public:
  /// For this many calls of add().
  explicit Repeats(std::size_t count)
      : bits_(static_cast<int>(std::bit_width(count + 4)) + 4), words_(1U << (bits_ - 6)) {}

  void add(std::uint64_t hash) {
    Word& word = words_[index_of(hash)];
    word.again |= word.seen & bit_of(hash);
    word.seen |= bit_of(hash);
  }

  /// Adds a hash that will not be asked about. These come last, and may come from many threads.
  void add_other(std::uint64_t hash) {
    Word& word = words_[index_of(hash)];
    if ((word.seen & bit_of(hash)) != 0) std::atomic_ref(word.again) |= bit_of(hash);
  }

  bool may_repeat(std::uint64_t hash) const { return (words_[index_of(hash)].again & bit_of(hash)) != 0; }

 private:
  struct Word {
    std::uint64_t seen = 0, again = 0;
  };

  std::size_t index_of(std::uint64_t hash) const { return hash >> (64 - bits_) >> 6; }
  std::uint64_t bit_of(std::uint64_t hash) const { return std::uint64_t{1} << (hash >> (64 - bits_)) % 64; }

  int bits_;
  std::vector<Word> words_;
};

}  // namespace planeflow::geometry
