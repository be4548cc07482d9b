// Björn Ottosson's Oklab, in which equal steps of colour look equal.
#pragma once

#include <array>

#include "render/paint.hpp"

namespace planeflow::render {

struct Oklab {
  double lightness = 0;  ///< From 0, black, to 1, white.
  double a = 0, b = 0;
};

/// From a channel of sRGB to its share of light, and back. Both go on beyond 0 and 1.
double to_linear(double channel);
double from_linear(double light);

/// Of red, green and blue light, and back, with nothing clamped.
Oklab oklab_of(const std::array<double, 3>& linear_rgb);
std::array<double, 3> linear_rgb_of(const Oklab& color);

/// Of the colour as if it were opaque.
Oklab to_oklab(Color color);
/// Opaque. Channels outside sRGB are clamped.
Color from_oklab(const Oklab& color);

/// The colour a fraction `t` of the way from `a` to `b`. As in CSS, each counts by its alpha.
Color mix_in_oklab(Color a, Color b, double t);

}  // namespace planeflow::render
