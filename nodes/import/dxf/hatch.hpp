// The outlines of a HATCH.
#pragma once

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/import/dxf/document.hpp"

namespace planeflow::io::dxf {

/// Closed paths, in the hatch's own plane.
std::vector<geometry::Path> hatch_outlines(const Record& hatch);

}  // namespace planeflow::io::dxf
