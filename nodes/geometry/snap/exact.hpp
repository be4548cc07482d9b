// The two questions that machine integers cannot always answer.
#pragma once

#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

/// The pixel of a fragment's control point, from its urcurve.
Pixel exact_pixel(const Fragment& fragment, std::size_t i);

/// The pixel of a + (b - a) * share / whole, for a share between 0 and the whole.
Pixel exact_pixel(Vec a, Vec b, Wide share, Wide whole, Pixels pixels);

}  // namespace planeflow::geometry::snap
