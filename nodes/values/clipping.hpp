// Turning the clips of styles into geometry.
#pragma once

#include "nodes/values/style.hpp"

namespace planeflow::nodes {

/// Each shape cut to the clips of the groups around it.
geometry::Curves cut_to_clips(const geometry::Curves& curves);

}  // namespace planeflow::nodes
