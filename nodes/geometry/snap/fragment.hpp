// Fragments of Bézier curves in machine integers, with a bound on what was cut off their exact binary fractions.
#pragma once

#include <span>

#include "nodes/geometry/snap/control_points.hpp"
#include "nodes/geometry/snap/lattice.hpp"

namespace planeflow::geometry::snap {

/// A parameter of an urcurve, in units of 2^-time_bits.
using Time = std::int64_t;
inline constexpr int time_bits = 60;
inline constexpr Time end_time = Time{1} << time_bits;

/// A whole curve: the paper's urcurve. Its control points are exact.
struct Urcurve {
  ControlPoints<Vec> points;
  Pixels pixels;
  std::uint32_t index = 0;  ///< Its place among the urcurves.
};

/// An urcurve from one parameter to another. Each true coordinate lies between the stored one and that plus `slack`.
struct Fragment {
  const Urcurve* urcurve = nullptr;
  Time from = 0, to = end_time;
  ControlPoints<Vec> points;
  std::int64_t slack = 0;
  Extent extent;  ///< Holds the true control points.

  explicit Fragment(const Urcurve& whole);
  Fragment(const Urcurve& whole, Time begin, Time end);

  Time middle() const { return from + (to - from) / 2; }
  std::array<Fragment, 2> halves() const;

  /// The pixel of a true control point. Exact.
  Pixel pixel(std::size_t i) const;
  Pixel first_pixel() const { return pixel(0); }
  Pixel last_pixel() const { return pixel(points.size() - 1); }
  /// Whether all its control points are in one pixel. Exact.
  bool trivial() const;
  /// Whether it is so small that halving it would decide nothing more. Only input that the lattice's shift leaves
  /// in special position gets this far.
  bool tiny() const;
  bool divisible() const { return !tiny() && !trivial(); }

  /// The control points, less those at either end that are known to repeat the end.
  std::span<const Vec> distinct_points() const;

 private:
  void measure();
};

/// The fragments' extents, for a BoxTree.
std::vector<Box> boxes_of(std::span<const Fragment> fragments);

/// A fragment's control points, rounded. For a tiny one, the pixels of a walk from end to end by level steps.
ControlPoints<Pixel> rounded(const Fragment& fragment);

/// A rounded fragment.
struct Edge {
  std::uint32_t urcurve = 0;
  Time from = 0, to = 0;
  ControlPoints<Pixel> points;
};

/// Appends the fragment, rounded: nothing if it is trivial, and a segment if its control points come to run along one.
void append_rounded(const Fragment& fragment, std::vector<Edge>& out);

/// The same for a curve and its reverse.
ControlPoints<Pixel> undirected(const ControlPoints<Pixel>& points);

/// The curve through the centres of these pixels as control points.
Urcurve centers(const ControlPoints<Pixel>& points, Pixels pixels);

}  // namespace planeflow::geometry::snap
