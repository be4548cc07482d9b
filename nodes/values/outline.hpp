// Strokes as filled regions.
#pragma once

#include "nodes/values/style.hpp"

namespace planeflow::nodes {

struct Outlined {
  geometry::Curves curves;
  std::size_t too_thin = 0;  ///< Strokes that are left out, as their sides cannot be told apart.
};

/// The same picture without strokes: for each bounded shape its fill, and the region of its stroke.
Outlined outlined(const geometry::Curves& curves, double default_width, double tolerance);

}  // namespace planeflow::nodes
