// Circular arcs in place of a cubic, with no corner between them.
#pragma once

#include <vector>

#include "render/path.hpp"

namespace planeflow::render {

/// A circular arc by its ends, and how far it turns; a segment if that is 0.
struct Bend {
  Vec from, to;
  double sweep = 0;

  /// Needs a sweep.
  Arc arc() const;
};

/// Appends a chain within `tolerance` of the cubic, with its ends and its tangents there. It has a corner only at a
/// cusp.
void append_biarcs(const Cubic& curve, double tolerance, std::vector<Bend>& out);

}  // namespace planeflow::render
