// The outlines of <path> and the basic shapes.
#pragma once

#include <vector>

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/import/svg/path_reader.hpp"
#include "nodes/import/svg/stylist.hpp"

namespace planeflow::io::svg {

/// In the element's own user space; nothing if the shape is void. Broken data is read up to the fault, with a warning.
std::vector<geometry::Path> outline(const Element& shape, const Measures& measures, Stylist& stylist,
                                    PathReader* reader = nullptr);

/// Transforms paths where they are. False if they end up too far out to compute with.
bool place(std::vector<geometry::Path>& paths, const geometry::Affine& matrix);

}  // namespace planeflow::io::svg
