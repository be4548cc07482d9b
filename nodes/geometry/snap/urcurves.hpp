// From a drawing to what the paper assumes: Bézier curves that share no stretch, in general position to the pixels.
#pragma once

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

/// In pixels, how far the Béziers that stand for arcs and formulas may be from them.
inline constexpr double conversion_error = 1.0 / 256;

struct Urcurves {
  Lattice lattice;
  std::vector<Urcurve> curves;        ///< In the drawing's order.
  std::vector<std::uint32_t> shapes;  ///< Which shape each curve is from.
  bool only_segments = false;         ///< If so, they may overlap.
};

/// Finding shared stretches takes far longer than rounding segments, which can do without if they overlap exactly.
enum class Overlaps : std::uint8_t { of_curves, of_all };

/// A shared stretch is left to the topmost of its curves.
Urcurves prepare_urcurves(const Curves& drawing, double grid, Overlaps overlaps = Overlaps::of_curves);

}  // namespace planeflow::geometry::snap
