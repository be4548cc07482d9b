#include "nodes/geometry/core/box_tree.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"
#include "nodes/geometry/core/sort.hpp"

namespace planeflow::geometry {
namespace {

/// The Hilbert curve is followed this many bits of each coordinate at a time.
constexpr int stride = 4;

/// By how the curve lies in a cell (bit 0: transposed, bit 1: mirrored) and by `stride` bits of x and of y: the place
/// of that part of the cell along the curve, and below that two bits for how the curve lies in it.
constexpr auto hilbert_steps = [] {
  std::array<std::uint16_t, 4 << 2 * stride> steps{};
  for (unsigned entry = 0; entry < steps.size(); ++entry) {
    unsigned lie = entry >> 2 * stride, place = 0;
    for (int bit = stride - 1; bit >= 0; --bit) {
      const unsigned x = (entry >> (stride + bit) ^ lie >> 1) & 1, y = (entry >> bit ^ lie >> 1) & 1;
      const unsigned right = lie & 1 ? y : x, up = lie & 1 ? x : y;
      place = place << 2 | ((3 * right) ^ up);
      // The lower quadrants hold the curve transposed, the lower right one mirrored too.
      if (up == 0) lie ^= 1 | right << 1;
    }
    steps[entry] = static_cast<std::uint16_t>(place << 2 | lie);
  }
  return steps;
}();

/// The position of a cell of a 2^bits by 2^bits grid along the Hilbert curve, for up to 16 bits.
std::uint32_t hilbert_index(std::uint32_t x, std::uint32_t y, int bits) {
  constexpr std::uint32_t mask = (1 << stride) - 1;
  x <<= 16 - bits;
  y <<= 16 - bits;
  std::uint32_t index = 0, lie = 0;
  for (int shift = 16 - stride; shift >= 0; shift -= stride) {
    const std::uint32_t step = hilbert_steps[(lie << stride | (x >> shift & mask)) << stride | (y >> shift & mask)];
    index = index << 2 * stride | step >> 2;
    lie = step & 3;
  }
  return index >> 2 * (16 - bits);
}

}  // namespace

BoxTree::BoxTree(std::span<const Box> boxes) {
  for (const Box& box : boxes) bounds_.add(box);
  if (bounds_.empty()) return;
  origin_ = bounds_.min;
  scale_ = bounds_.size() > 0 ? std::ldexp(2.0, std::ilogb(bounds_.size())) : 1;

  // Finer than a cell for each box, as drawings are far from even; no finer, as each bit costs.
  const int bits = std::min(16, static_cast<int>(std::bit_width(boxes.size())) / 2 + 5);
  const double cells_to_a_unit = ((1 << bits) - 1) / scale_;
  const std::uint64_t nowhere = std::uint64_t{1} << 2 * bits;
  Buffer<Keyed> keys(boxes.size());
  parallel_for(boxes.size(), 4096, [&](std::size_t i) {
    const auto key = [&](Point cell) {
      return hilbert_index(static_cast<std::uint32_t>(cell.x), static_cast<std::uint32_t>(cell.y), bits);
    };
    keys[i] = {boxes[i].empty() ? nowhere : key((boxes[i].center() - origin_) * cells_to_a_unit),
               static_cast<std::uint32_t>(i)};
  });
  sort_by_key(keys);
  while (keys.back().key == nowhere) keys.pop_back();
  items_.resize(keys.size());

  nodes_.reserve(keys.size() / (fan - 1) + max_depth);
  std::vector<Rounded> level = add_level(keys.size(), [&](std::size_t i) {
    prefetch(boxes, keys[std::min(i + 2 * fan, keys.size() - 1)].item);
    items_[i] = keys[i].item;
    return rounded(boxes[items_[i]]);
  });
  while (level.size() > 1) level = add_level(level.size(), [&](std::size_t i) { return level[i]; });
}

std::vector<BoxTree::Rounded> BoxTree::add_level(std::size_t count, const auto& child) {
  levels_.push_back(static_cast<std::uint32_t>(nodes_.size()));
  std::vector<Rounded> level((count + fan - 1) / fan);
  nodes_.resize(nodes_.size() + level.size());
  parallel_for(level.size(), 512, [&](std::size_t k) {
    level[k] = pack(nodes_[levels_.back() + k], std::min<std::size_t>(fan, count - fan * k),
                    [&](std::size_t i) { return child(fan * k + i); });
  });
  return level;
}

BoxTree::Branch BoxTree::branch(std::uint32_t number) const {
  std::uint32_t level = 0;
  while (levels_[level + 1] <= number) ++level;
  const std::uint32_t index = number - levels_[level], shift = fan_bits * (level + 1);
  const auto end = static_cast<std::uint32_t>(std::min(std::size_t{index + 1} << shift, items_.size()));
  return {child_box(node({level + 1, index / fan}), index % fan), index << shift, end};
}

std::array<float, 2> BoxTree::rounded(Point p) const {
  constexpr double furthest = 1e18;  // whose square is a float
  const Point scaled = (p - origin_) / scale_;
  return {static_cast<float>(std::clamp(scaled.x, -furthest, furthest)),
          static_cast<float>(std::clamp(scaled.y, -furthest, furthest))};
}

unsigned BoxTree::within(const Node& node, std::array<float, 2> p, float limit, std::array<float, fan>& costs) {
  unsigned hits = 0;
  for (std::uint32_t i = 0; i < fan; i += lane_count) {
    const auto gap = [](const float* low, const float* high, float at) {
      const auto greater = [](Lanes a, Lanes b) { return a > b ? a : b; };  // b, if that is NaN
      return greater(greater(at - lanes_at(high), Lanes{}), lanes_at(low) - at);
    };
    const Lanes x = gap(&node.min_x[i], &node.max_x[i], p[0]), y = gap(&node.min_y[i], &node.max_y[i], p[1]);
    const Lanes squared = x * x + y * y;
    std::memcpy(&costs[i], &squared, sizeof squared);
    hits |= bits_of(squared <= limit) << i;
  }
  return hits;
}

}  // namespace planeflow::geometry
