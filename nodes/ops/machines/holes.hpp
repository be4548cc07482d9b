// The warning for cut lines that are taken as a region, and so lose their holes.
#pragma once

#include "nodes/ops/keys.hpp"

namespace planeflow::nodes {

/// For a node that unites the shapes of this input. It points to `region`.
void warn_of_lost_holes(Context& node, std::string_view key, const geometry::Curves& region);

}  // namespace planeflow::nodes
