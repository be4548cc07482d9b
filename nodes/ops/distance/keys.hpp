// The keys that the distance nodes share, and how they are read.
#pragma once

#include "nodes/ops/keys.hpp"

namespace planeflow::nodes {

/// An input of curves or of points.
Key sites_key(std::string_view name, std::string_view help);
/// They last as long as the node runs. An input's curves are not copied.
using SiteCurves = std::shared_ptr<const geometry::Curves>;

/// Points come as curves of no length.
SiteCurves get_sites(const Context& node, std::string_view key = "in");
/// The same where curves are a region, which matters if they are clipped.
SiteCurves get_solid_sites(const Context& node);

/// As get_tolerance(), but a default is never finer than can be met: a result may be far larger than its input.
double attainable_tolerance(Context& node, const geometry::Box& input, double finest);

}  // namespace planeflow::nodes
