// The integer grid that a map of flattened curves lives on, and exact predicates on it.
#pragma once

#include <compare>
#include <cstdint>
#include <cstdlib>

#include "nodes/geometry/core/point.hpp"
#include "nodes/geometry/core/wide.hpp"

namespace planeflow::geometry::map {

/// Coordinates stay below Grid::limit in size, so differences fit 30 bits and cross products 62.
struct GridPoint {
  std::int32_t x = 0;
  std::int32_t y = 0;

  friend constexpr auto operator<=>(GridPoint, GridPoint) = default;
  friend constexpr GridPoint operator-(GridPoint a, GridPoint b) { return {a.x - b.x, a.y - b.y}; }
};

constexpr std::int64_t cross(GridPoint a, GridPoint b) { return std::int64_t{a.x} * b.y - std::int64_t{a.y} * b.x; }
constexpr std::int64_t dot(GridPoint a, GridPoint b) { return std::int64_t{a.x} * b.x + std::int64_t{a.y} * b.y; }
/// Between the length and √2 times it.
inline std::int64_t taxicab(GridPoint a) { return std::int64_t{std::abs(a.x)} + std::abs(a.y); }
constexpr Point real(GridPoint a) { return {static_cast<double>(a.x), static_cast<double>(a.y)}; }

constexpr bool within(GridPoint p, GridPoint q, std::int64_t reach) { return dot(p - q, p - q) <= reach * reach; }

// In each coordinate.
constexpr GridPoint least(GridPoint a, GridPoint b) { return {std::min(a.x, b.x), std::min(a.y, b.y)}; }
constexpr GridPoint greatest(GridPoint a, GridPoint b) { return {std::max(a.x, b.x), std::max(a.y, b.y)}; }

/// Orders points by y, then x.
constexpr std::uint64_t row_major_key(GridPoint p) {
  constexpr std::int64_t bias = std::int64_t{1} << 31;
  return static_cast<std::uint64_t>(p.y + bias) << 32 | static_cast<std::uint64_t>(p.x + bias);
}

/// Its high bits are the good ones.
constexpr std::uint64_t hash_of(GridPoint p) {
  const std::uint64_t product = row_major_key(p) * 0x9e3779b97f4a7c15;
  return (product ^ product >> 32) * 0xd6e8feb86659fd93;
}

/// Whether direction `a` comes before `b` in a positive turn from +x.
constexpr bool turns_before(GridPoint a, GridPoint b) {
  const bool a_late = a.y < 0 || (a.y == 0 && a.x < 0), b_late = b.y < 0 || (b.y == 0 && b.x < 0);
  return a_late != b_late ? b_late : cross(a, b) > 0;
}

/// A straight piece of a flattened curve, never of length 0.
struct Chord {
  GridPoint a, b;

  constexpr GridPoint vector() const { return b - a; }
  /// Positive to the left; the distance from the chord's line times the chord's length.
  constexpr std::int64_t side(GridPoint p) const { return cross(b - a, p - a); }
  /// Increases from 0 at `a` towards `b`.
  constexpr std::int64_t along(GridPoint p) const { return dot(b - a, p - a); }
  bool is_within(GridPoint p, std::int64_t reach) const {
    const std::int64_t ahead = along(p), squared_length = along(b);
    if (ahead <= 0 || ahead >= squared_length) return within(p, ahead <= 0 ? a : b, reach);
    const auto off = static_cast<double>(side(p));
    return off * off <= static_cast<double>(reach * reach) * static_cast<double>(squared_length);
  }
  /// Whether it meets the pixel [x - 1/2, x + 1/2) by [y - 1/2, y + 1/2) around `p`.
  bool passes(GridPoint p) const;
};

inline Box box_of(const Chord& chord) { return Box::around(real(chord.a), real(chord.b)); }

/// From the side() of a chord's two ends: how far it stays to one side, or less than 0 if it does not.
constexpr std::int64_t clearance(std::int64_t p, std::int64_t q) { return std::max(std::min(p, q), -std::max(p, q)); }

/// How far apart the boxes of two chords are in x or y; 0 or less if they meet.
inline std::int32_t box_gap(const Chord& s, const Chord& t) {
  return std::max({std::min(s.a.x, s.b.x) - std::max(t.a.x, t.b.x), std::min(t.a.x, t.b.x) - std::max(s.a.x, s.b.x),
                   std::min(s.a.y, s.b.y) - std::max(t.a.y, t.b.y), std::min(t.a.y, t.b.y) - std::max(s.a.y, s.b.y)});
}

/// Whether two chords cross at one point, which is an end of neither.
bool cross_properly(const Chord& s, const Chord& t);

inline bool has_end_within(const Chord& s, const Chord& t, std::int32_t reach) {
  return s.is_within(t.a, reach) || s.is_within(t.b, reach) || t.is_within(s.a, reach) || t.is_within(s.b, reach);
}

/// Whether two chords come within `reach` units of each other.
bool within(const Chord& s, const Chord& t, std::int32_t reach);

/// The centre of the pixel where `s` properly crosses a chord, from that one's side() of the ends of `s`.
GridPoint exactly_rounded_crossing(const Chord& s, std::int64_t side_a, std::int64_t side_b);

/// The same, by doubles wherever they are sure.
inline GridPoint rounded_crossing(const Chord& s, std::int64_t side_a, std::int64_t side_b) {
  // The estimates are off by under 2^-20, as no step is over 2^30. The bias makes truncation round down.
  constexpr std::int64_t bias = 1 << 30, one = 1 << 18;
  const double share = static_cast<double>(side_a) / static_cast<double>(side_a - side_b) * one;
  const auto estimate = [share](std::int32_t step) {
    return static_cast<std::int64_t>(step * share + (bias + 0.5) * one);
  };
  const std::int64_t x = estimate(s.vector().x), y = estimate(s.vector().y);
  if (std::min((x + 1) & (one - 1), (y + 1) & (one - 1)) < 2) [[unlikely]]
    return exactly_rounded_crossing(s, side_a, side_b);
  return {s.a.x + static_cast<std::int32_t>((x >> 18) - bias), s.a.y + static_cast<std::int32_t>((y >> 18) - bias)};
}

inline GridPoint rounded_crossing(const Chord& s, const Chord& t) {
  return rounded_crossing(s, t.side(s.a), t.side(s.b));
}

struct Grid {
  static constexpr std::int32_t limit = 1 << 29;

  Point origin;
  double unit = 1;  ///< A power of two, and `origin` a multiple of it: grid points are exact as doubles.

  /// A grid centred on a drawing and much finer than the tolerance. With `far_reaching` it is coarser, to follow
  /// unbounded lines further. Throws an Error if 30 bits cannot hold the drawing at this tolerance.
  static Grid around(const Box& drawing, double tolerance, bool far_reaching);

  /// The least tolerance that around() takes.
  static double finest_tolerance(const Box& drawing);

  /// Where curves may lie. What is left up to `limit` is room for bending them.
  Box extent() const;
  Point point(GridPoint p) const { return origin + unit * real(p); }
  /// In grid units, not rounded.
  Point local(Point p) const { return (p - origin) * (1 / unit); }
  /// The nearest grid point within `limit`.
  GridPoint round(Point p) const {
    const auto nearest = [](double v) {
      const double raised = std::min(std::max(v, 1.0 - limit), limit - 1.0) + 0.5;
      const auto truncated = static_cast<std::int32_t>(raised);
      return truncated - (truncated > raised ? 1 : 0);
    };
    return {nearest(local(p).x), nearest(local(p).y)};
  }
};

}  // namespace planeflow::geometry::map
