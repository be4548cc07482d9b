// A hub is a pixel in which many curves meet. It is hot, so what happens inside it need not be looked at.
#pragma once

#include <optional>

#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

/// What is left of a fragment without most of its stays in a square, in order. Nothing if it has no stay there that is
/// worth taking out.
std::optional<std::vector<Fragment>> outside(const Fragment& fragment, const Extent& square);

}  // namespace planeflow::geometry::snap
