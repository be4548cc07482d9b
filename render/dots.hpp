// Square dots. Cairo and the viewers of PDF give a square cap only to what has a direction.
#pragma once

#include "render/scene.hpp"

namespace planeflow::render {

/// For a stroke with square caps: the figure with every subpath and every dash at least `least` long, in the
/// drawing's units. A dot lies along the pen's x axis, as in SVG.
Figure with_dots_lengthened(const Figure& figure, double least);

inline bool has_square_caps(const Figure& figure) { return figure.stroke && figure.stroke->cap == Cap::square; }

}  // namespace planeflow::render
