// Thin, slanted rectangles, of which one is tested against the eight in a leaf of a BoxTree at once.
#pragma once

#include <array>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/buffer.hpp"
#include "nodes/geometry/core/lanes.hpp"

namespace planeflow::geometry {

/// In floats, and wider by more than all that they round away. Coordinates must be under 10^18.
struct Plank {
  float x = 0, y = 0;            ///< Its centre.
  float half_x = 0, half_y = 0;  ///< From there to the middle of an end.
  float half_length = 0, half_width = 0;

  static Plank around(Point center, Point half, double length, double width) {
    const double rounding = 0x1p-20 * (std::abs(center.x) + std::abs(center.y) + length + width);
    const auto narrow = [](double value) { return static_cast<float>(value); };
    return {narrow(center.x), narrow(center.y),   narrow(half.x),
            narrow(half.y),   narrow(length / 2), narrow(width / 2 + rounding)};
  }
};

/// A plank for each item of a tree, by its order().
class Planks {
 public:
  Planks() = default;
  explicit Planks(std::size_t leaf_count) : leaves_(leaf_count) {}

  /// Each place of a leaf must be given one.
  void set(std::size_t position, const Plank& plank) {
    Leaf& leaf = leaves_[position / BoxTree::leaf_size];
    const std::size_t i = position % BoxTree::leaf_size;
    leaf.x[i] = plank.x;
    leaf.y[i] = plank.y;
    leaf.half_x[i] = plank.half_x;
    leaf.half_y[i] = plank.half_y;
    leaf.half_length[i] = plank.half_length;
    leaf.half_width[i] = plank.half_width;
  }

  Plank at(std::size_t position) const {
    const Leaf& leaf = leaves_[position / BoxTree::leaf_size];
    const std::size_t i = position % BoxTree::leaf_size;
    return {leaf.x[i], leaf.y[i], leaf.half_x[i], leaf.half_y[i], leaf.half_length[i], leaf.half_width[i]};
  }

  /// A bit for each plank of a leaf, unless it or `own` is wholly to one side of the other. Higher bits are set too.
  unsigned meeting(std::uint32_t number, const Plank& own) const {
    const Leaf& leaf = leaves_[number];
    // Where the processor has no room for eight, the compiler takes halves; it would not for a comparison.
    using Eight = float __attribute__((vector_size(32)));
    using Bits = std::int32_t __attribute__((vector_size(32)));
    Eight x, y, half_x, half_y, half_length, half_width;
    const auto load = [](Eight& into, const auto& row) { std::memcpy(&into, row.data(), sizeof into); };
    load(x, leaf.x);
    load(y, leaf.y);
    load(half_x, leaf.half_x);
    load(half_y, leaf.half_y);
    load(half_length, leaf.half_length);
    load(half_width, leaf.half_width);
    const Eight off_x = x - own.x, off_y = y - own.y, widths = half_width + own.half_width;
    std::array<Eight, 3> areas{own.half_x * half_y - own.half_y * half_x, own.half_x * off_y - own.half_y * off_x,
                               half_x * off_y - half_y * off_x};
#pragma GCC unroll 3
    for (Eight& area : areas) area = reinterpret_cast<Eight>(reinterpret_cast<Bits>(area) & INT32_MAX);
    const auto& [slant, beside_own, beside_other] = areas;
    const Bits clear = reinterpret_cast<Bits>(slant + widths * own.half_length - beside_own) |
                       reinterpret_cast<Bits>(slant + widths * half_length - beside_other);
    return ~(bits_of(__builtin_shufflevector(clear, clear, 0, 1, 2, 3)) |
             bits_of(__builtin_shufflevector(clear, clear, 4, 5, 6, 7)) << lane_count);
  }

 private:
  struct Leaf {
    std::array<float, BoxTree::leaf_size> x, y, half_x, half_y, half_length, half_width;
  };

  Buffer<Leaf> leaves_;
};

}  // namespace planeflow::geometry
