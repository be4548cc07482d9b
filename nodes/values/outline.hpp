// Strokes as filled regions.
#pragma once

#include "nodes/values/style.hpp"

namespace planeflow::nodes {

/// The same picture without strokes: for each bounded shape its fill, and the region of its stroke.
geometry::Curves outlined(const geometry::Curves& curves, double default_width, double tolerance);

}  // namespace planeflow::nodes
