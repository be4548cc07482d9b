// The integer coordinates that snap rounding works in, and the pixels they fall into.
#pragma once

#include <cstdint>
#include <cstdlib>

#include "nodes/geometry/core/point.hpp"
#include "nodes/geometry/core/wide.hpp"

namespace planeflow::geometry::snap {

/// A point, with coordinates in [0, 2^60), or a difference of points. Products of these fit in a Wide.
struct Vec {
  std::int64_t x = 0, y = 0;

  friend constexpr bool operator==(Vec, Vec) = default;
  friend constexpr Vec operator+(Vec a, Vec b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Vec operator-(Vec a, Vec b) { return {a.x - b.x, a.y - b.y}; }
  constexpr Point point() const { return {static_cast<double>(x), static_cast<double>(y)}; }
};

constexpr Wide dot(Vec a, Vec b) { return Wide{a.x} * b.x + Wide{a.y} * b.y; }
constexpr Wide cross(Vec a, Vec b) { return Wide{a.x} * b.y - Wide{a.y} * b.x; }
/// |x| + |y|: the most that a product with `a` changes when the other factor moves by 1 in x and in y.
inline std::int64_t taxicab(Vec a) { return std::abs(a.x) + std::abs(a.y); }

/// 2^-29 of the lattice's side: as near as intersect() takes for a touch or an overlap.
inline constexpr std::int64_t contact_distance = std::int64_t{1} << 31;

/// A closed box.
struct Extent {
  Vec min, max;

  static constexpr Extent around(Vec a, Vec b) {
    return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
  }
  constexpr std::int64_t size() const { return std::max(max.x - min.x, max.y - min.y); }
  constexpr Extent grown(std::int64_t by) const { return {min - Vec{by, by}, max + Vec{by, by}}; }
  constexpr bool meets(const Extent& b) const {
    return min.x <= b.max.x && b.min.x <= max.x && min.y <= b.max.y && b.min.y <= max.y;
  }
  constexpr bool contains(const Extent& b) const {
    return min.x <= b.min.x && b.max.x <= max.x && min.y <= b.min.y && b.max.y <= max.y;
  }
  /// For the spatial index. Conversion is monotone, so extents that meet give boxes that meet.
  constexpr Box box() const { return {min.point(), max.point()}; }
};

struct Pixel {
  std::int32_t x = 0, y = 0;

  friend constexpr auto operator<=>(Pixel, Pixel) = default;
  /// Keys sort row by row.
  constexpr std::uint64_t key() const { return static_cast<std::uint64_t>(y) << 32 | static_cast<std::uint64_t>(x); }
};

/// Pixels of 2^bits units a side, each with its lower edges but without its upper ones.
struct Pixels {
  int bits = 0;

  constexpr std::int64_t side() const { return std::int64_t{1} << bits; }
  constexpr Pixel at(Vec p) const {
    return {static_cast<std::int32_t>(p.x >> bits), static_cast<std::int32_t>(p.y >> bits)};
  }
  constexpr Vec center(Pixel p) const { return {p.x * side() + side() / 2, p.y * side() + side() / 2}; }
  constexpr Extent extent(Pixel p) const { return Extent{center(p), center(p)}.grown(side() / 2); }
};

/// The map from a drawing to integers, and from pixels back.
class Lattice {
 public:
  /// Throws an Error if the box is too many pixels across, or too far out for doubles to tell pixels apart.
  Lattice(const Box& box, double grid);

  Pixels pixels() const { return pixels_; }
  /// Moves the point by a fixed step towards +x and +y, of under 1e-12 of the box. That is more than the rounding
  /// of decimals, so what lies on a pixel's boundary in the user's numbers comes to lie inside the pixel above.
  Vec to_lattice(Point p) const;
  Point to_drawing(Pixel p) const;

 private:
  // The grid is step_ / divisions_, and one of the two is 1: 3 / 10 is 0.3, but 3 * 0.1 is not.
  double step_, divisions_ = 1;
  Point origin_;  // in pixels
  Pixels pixels_;
};

}  // namespace planeflow::geometry::snap
