#include "engine/graph/forms/growth.hpp"

#include <algorithm>

namespace planeflow::engine {
namespace {

constexpr std::size_t least_evidence = 3;  // steps of growth

/// Below this factor a series is taken to grow by steps: a polynomial's factors start large too, but soon fall.
constexpr double least_factor = 1.4;

}  // namespace

void Growth::add(std::size_t size) {
  if (!sizes_.empty() && static_cast<double>(size) <= sizes_.back()) sizes_.clear();
  total_ += sizes_.emplace_back(static_cast<double>(size));
}

std::optional<std::size_t> Growth::turns_that_fit(std::size_t left) const {
  const std::size_t count = sizes_.size();
  if (count <= least_evidence || total_ < static_cast<double>(patience_)) return {};
  double factor = last();
  for (std::size_t i = count - least_evidence; i < count; ++i)
    factor = std::min(factor, sizes_[i] / std::max(sizes_[i - 1], 1.0));
  const auto turns = static_cast<double>(left), room = static_cast<double>(limit_) - total_;
  double step = 0;
  if (factor < least_factor) {
    constexpr std::size_t evidence_of_steps = 32;  // fewer can be chance
    if (count < evidence_of_steps) return {};
    const std::size_t half = count / 2;
    factor = 1;
    step = (last() - sizes_[count - 1 - half]) / static_cast<double>(half);
    if (turns * (last() + step * (turns + 1) / 2) <= room) return {};
  }
  double size = last(), sum = 0;
  for (std::size_t fitting = 0; fitting < left; ++fitting) {
    size = size * factor + step;
    sum += size;
    if (sum > room) return fitting;
  }
  return {};
}

}  // namespace planeflow::engine
