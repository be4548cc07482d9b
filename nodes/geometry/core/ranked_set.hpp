// A set of indices that numbers its members, in two bits for each index.
#pragma once

#include <atomic>
#include <bit>
#include <cstdint>
#include <vector>

namespace planeflow::geometry {

class RankedSet {
 public:
  RankedSet() = default;
  /// For indices up to `greatest`.
  explicit RankedSet(std::size_t greatest) : words_(greatest / 64 + 1) {}

  void insert(std::uint32_t i) { words_[i / 64].bits |= std::uint64_t{1} << i % 64; }
  /// Inserts `first` + k for each bit k. Many threads may do so at once.
  void insert_all(std::uint32_t first, std::uint32_t bits) {
    const std::uint64_t low = std::uint64_t{bits} << first % 64, high = std::uint64_t{bits} >> 1 >> (63 - first % 64);
    std::atomic_ref(words_[first / 64].bits).fetch_or(low, std::memory_order_relaxed);
    if (high != 0) std::atomic_ref(words_[first / 64 + 1].bits).fetch_or(high, std::memory_order_relaxed);
  }

  /// Of a set with the same room.
  void insert_all(const RankedSet& other) {
    for (std::size_t k = 0; k < words_.size(); ++k) words_[k].bits |= other.words_[k].bits;
  }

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

  /// Calls visit(i) for the members from `first` to `last`, in order.
  void for_each(std::uint32_t first, std::uint32_t last, const auto& visit) const {
    for (std::uint32_t k = first / 64; k <= last / 64; ++k) {
      std::uint64_t rest = words_[k].bits;
      if (k == first / 64) rest &= UINT64_MAX << first % 64;
      if (k == last / 64) rest &= UINT64_MAX >> (63 - last % 64);
      for (; rest != 0; rest &= rest - 1) visit(64 * k + static_cast<std::uint32_t>(std::countr_zero(rest)));
    }
  }

  std::vector<std::uint32_t> members() const {
    std::vector<std::uint32_t> all;
    all.reserve(size_);
    for_each(0, static_cast<std::uint32_t>(64 * words_.size() - 1), [&](std::uint32_t i) { all.push_back(i); });
    return all;
  }

 private:
  /// std::popcount() is a call into libgcc where it is no instruction. Where it is one, so is this.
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
