// Turning the clips of styles into geometry.
#pragma once

#include "nodes/values/style.hpp"

namespace planeflow::nodes {

/// What is wanted of a shape that a clip cuts. The cut bounds its area, but is not stroked.
enum class Reading : std::uint8_t {
  outlines,  ///< Two shapes: what is left of its fill, and of its stroke.
  region,    ///< What is left of its area, filled or not.
  lines,     ///< What is left of its stroke; or of its area, if it has only a fill.
};

/// Each shape cut to the clips of the groups around it. But for Reading::outlines, there is one shape for each, perhaps
/// with no paths.
geometry::Curves cut_to_clips(const geometry::Curves& curves, Reading reading);

}  // namespace planeflow::nodes
