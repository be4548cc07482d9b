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

  /// A bit for each plank of a leaf, unless it or `own` is wholly to one side of the other.
  unsigned meeting(std::uint32_t number, const Plank& own) const {
    const Leaf& leaf = leaves_[number];
    unsigned hits = 0;
#pragma GCC unroll 2
    for (std::uint32_t i = 0; i < BoxTree::leaf_size; i += lane_count) {
      const Lanes x = lanes_at(&leaf.x[i]) - own.x, y = lanes_at(&leaf.y[i]) - own.y;
      const Lanes half_x = lanes_at(&leaf.half_x[i]), half_y = lanes_at(&leaf.half_y[i]);
      const Lanes slant = abs_of(own.half_x * half_y - own.half_y * half_x);
      const Lanes widths = lanes_at(&leaf.half_width[i]) + own.half_width;
      hits |= bits_of((abs_of(own.half_x * y - own.half_y * x) <= slant + widths * own.half_length) &
                      (abs_of(half_x * y - half_y * x) <= slant + widths * lanes_at(&leaf.half_length[i])))
              << i;
    }
    return hits;
  }

 private:
  struct Leaf {
    std::array<float, BoxTree::leaf_size> x, y, half_x, half_y, half_length, half_width;
  };

  Buffer<Leaf> leaves_;
};

}  // namespace planeflow::geometry
