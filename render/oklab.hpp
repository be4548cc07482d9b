// Björn Ottosson's Oklab, in which equal steps of colour look equal.
#pragma once

#include "render/paint.hpp"

namespace planeflow::render {

struct Oklab {
  double lightness = 0;  ///< From 0, black, to 1, white.
  double a = 0, b = 0;
};

/// Of the colour as if it were opaque.
Oklab to_oklab(Color color);
/// Opaque. Channels outside sRGB are clamped.
Color from_oklab(const Oklab& color);

/// The colour a fraction `t` of the way from `a` to `b`. As in CSS, each counts by its alpha.
Color mix_in_oklab(Color a, Color b, double t);

}  // namespace planeflow::render
