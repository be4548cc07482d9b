// Seeing early that a series will pass a limit.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace planeflow::engine {

/// The sizes of a loop's turns. One that doubles reaches any limit only after most of the time and memory are spent, so
/// the turns that are left are extrapolated. That is a guess, and is made only once the turns have become costly and
/// each has been larger than the last.
class Growth {
 public:
  /// `patience` is the total size below which nothing is foreseen.
  Growth(std::size_t patience, std::size_t limit) : patience_(patience), limit_(limit) {}

  void add(std::size_t size);
  double last() const { return sizes_.back(); }
  /// How many more turns stay within the limit, if that is fewer than are `left`.
  std::optional<std::size_t> turns_that_fit(std::size_t left) const;

 private:
  std::size_t patience_, limit_;
  std::vector<double> sizes_;  // since the last turn that did not grow
  double total_ = 0;
};

}  // namespace planeflow::engine
