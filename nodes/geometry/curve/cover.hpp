// Which shapes cover each of many places, found by walking from one to the next.
#pragma once

#include <optional>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry {

/// The first and the last of the shapes that cover a place, by their positions in some curves.
struct Cover {
  std::uint32_t bottom = UINT32_MAX, top = 0;

  explicit operator bool() const { return bottom <= top; }
  friend bool operator==(Cover, Cover) = default;
};

/// How often each shape winds around a point that moves, starting outside them all.
class Windings {
 public:
  explicit Windings(const Curves& curves);

  /// The point crosses an outline of a shape: 1 from its right to its left, -1 the other way. Returns whether that
  /// changes if the shape covers it.
  bool cross(std::uint32_t shape, int step);
  Cover cover() const;
  /// The last shape before this position that covers the point.
  std::optional<std::uint32_t> last_before(std::uint32_t end) const;

 private:
  struct Count {
    std::int32_t turns = 0;
    std::int32_t mask = 0;  // the bits of `turns` that count under the shape's rule
  };

  std::vector<Count> counts_;
  /// A bit for each shape that covers the point; then one for each word of those that is not 0, and so on to one word.
  std::vector<std::vector<std::uint64_t>> levels_;
};

/// Right where Interior is, but in time that does not grow with how deep the outlines nest.
std::vector<Cover> covers_at(std::span<const Point> points, const Curves& curves, double tolerance);

}  // namespace planeflow::geometry
