// Where a fragment passes through hot pixels.
#pragma once

#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

/// A range of time all in one pixel: a part, or just a moment, of one unbroken stay there.
struct Visit {
  Time from = 0, to = 0;
  Pixel pixel;
};

/// One visit for each stay of the fragment in any of the pixels, in order. A stay that includes an end of the
/// fragment gives a visit that includes it.
std::vector<Visit> visits(const Fragment& fragment, std::vector<Pixel> pixels);

}  // namespace planeflow::geometry::snap
