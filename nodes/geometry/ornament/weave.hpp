// Bands that pass over and under each other.
#pragma once

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::ornament {

struct Bands {
  double width = 0;  ///< at 0 they are lines
  double gap = 0;    ///< between a band and the one above it
  bool flip = false;
};

struct Weave {
  /// A shape for each visible stretch, strand by strand and in its style.
  Curves stretches;
  std::size_t knots = 0;
  std::vector<Point> lapses;    ///< see Interlacing
  std::vector<Point> overlaps;  ///< ends of stretches that two strands share, and where neither is cut
  std::vector<Point> cramps;    ///< Where two bands are between meetings, and have not parted.
};

/// Each path is a strand, and one that another covers whole is left out. Throws an Error for lines and rays.
Weave weave(const Curves& curves, const Bands& bands, double tolerance);

}  // namespace planeflow::geometry::ornament
