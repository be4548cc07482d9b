// A set of indices that numbers its members, in two bits for each index.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace planeflow::geometry {

class RankedSet {
 public:
  RankedSet() = default;
  /// For indices up to `greatest`.
  explicit RankedSet(std::size_t greatest) : words_(greatest / 64 + 1) {}

  /// Threads may insert side by side only in different blocks of this many indices.
  static constexpr std::uint32_t block = 64;

  void insert(std::uint32_t i) { words_[i / 64].bits |= std::uint64_t{1} << i % 64; }
  bool contains(std::uint32_t i) const { return (words_[i / 64].bits >> i % 64 & 1) != 0; }

  /// To be called after the last insert(), and before what follows.
  void close() {
    for (Word& word : words_) {
      word.before = size_;
      size_ += count_bits(word.bits);
    }
  }

  std::uint32_t size() const { return size_; }

  /// How many members are less than i.
  std::uint32_t rank(std::uint32_t i) const {
    const Word& word = words_[i / 64];
    return word.before + count_bits(word.bits & ((std::uint64_t{1} << i % 64) - 1));
  }

  /// In order.
  std::vector<std::uint32_t> members() const {
    std::vector<std::uint32_t> all;
    all.reserve(size_);
    for (std::uint32_t k = 0; k < words_.size(); ++k) {
      for (std::uint64_t rest = words_[k].bits; rest != 0; rest &= rest - 1)
        all.push_back(64 * k + std::countr_zero(rest));
    }
    return all;
  }

 private:
  /// std::popcount() is a call into libgcc unless the build is for newer processors only.
  static std::uint32_t count_bits(std::uint64_t bits) {
    bits -= bits >> 1 & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    return static_cast<std::uint32_t>(((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
  }

  struct Word {
    std::uint64_t bits = 0;
    std::uint32_t before = 0;  // the bits set in earlier words
  };

  std::vector<Word> words_;
  std::uint32_t size_ = 0;
};

}  // namespace planeflow::geometry
