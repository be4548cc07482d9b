// A scene for machines that know only segments, or only those and circular arcs.
#pragma once

#include "render/scene.hpp"

namespace planeflow::render {

enum class PlainCurves : std::uint8_t { arcs, lines };

/// Replaces all other curves, within `tolerance`. Smooth joints stay smooth between arcs, what is closed stays closed,
/// and tiles go on matching their neighbours. Throws an Error if that takes too many steps.
void keep_to(PlainCurves kind, double tolerance, Scene& scene);

}  // namespace planeflow::render
