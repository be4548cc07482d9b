// Filtering candidates in batches.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>

namespace planeflow::geometry {

/// Hands on the items that pass a test, in their order but later. The test leads to no branch, which for a short test
/// that could go either way saves more than the test costs.
template <class Test, class Visit, class Item = std::uint32_t>
class Sieve {
 public:
  Sieve(Test test, Visit visit) : test_(std::move(test)), visit_(std::move(visit)) {}

  void offer(Item item) {
    passed_[count_] = item;
    count_ += test_(item) ? 1 : 0;
    if (count_ == passed_.size()) flush();
  }

  /// Offers the numbers from `begin` up to `end`, and flushes.
  void offer_range(std::size_t begin, std::size_t end) {
    for (flush(); begin < end; flush()) {
      std::size_t count = 0;
      for (const std::size_t stop = std::min(end, begin + passed_.size()); begin < stop; ++begin) {
        passed_[count] = static_cast<Item>(begin);
        count += test_(static_cast<Item>(begin)) ? 1 : 0;
      }
      count_ = count;
    }
  }

  /// To be called after the last item.
  void flush() {
    for (const Item item : std::span(passed_).first(std::exchange(count_, 0))) visit_(item);
  }

 private:
  Test test_;
  Visit visit_;
  std::array<Item, 256> passed_;
  std::size_t count_ = 0;
};

}  // namespace planeflow::geometry
