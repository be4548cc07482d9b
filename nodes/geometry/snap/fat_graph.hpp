// The paper's first two phases: subdivide until each fragment is monotone and its hull is clear of all the others.
#pragma once

#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

/// The pixels that must become vertices, in order: those of the ends of urcurves, and those where fragments become
/// trivial before they are monotone or clear of each other. Every crossing, touch and cusp is in one of them.
std::vector<Pixel> hot_pixels(std::span<const Urcurve> urcurves);

struct FatGraph {
  std::vector<Fragment> fragments;  ///< All of every urcurve, in order. The trivial ones stand for fat vertices.
  std::vector<Pixel> hot;           ///< As hot_pixels(), but also where only hulls come close.
};

FatGraph build_fat_graph(std::span<const Urcurve> urcurves);

}  // namespace planeflow::geometry::snap
