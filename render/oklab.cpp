#include "render/oklab.hpp"

#include <algorithm>
#include <cmath>

namespace planeflow::render {
namespace {

std::uint8_t gamma_encoded(double light) {
  return static_cast<std::uint8_t>(std::lround(255 * std::clamp(from_linear(light), 0.0, 1.0)));
}

double cube(double x) { return x * x * x; }

}  // namespace

double to_linear(double channel) {
  const double c = std::abs(channel);
  return std::copysign(c <= 0.04045 ? c / 12.92 : std::pow((c + 0.055) / 1.055, 2.4), channel);
}

double from_linear(double light) {
  const double c = std::abs(light);
  return std::copysign(c <= 0.0031308 ? 12.92 * c : 1.055 * std::pow(c, 1 / 2.4) - 0.055, light);
}

Oklab oklab_of(const std::array<double, 3>& linear_rgb) {
  const auto [r, g, b] = linear_rgb;
  const double l = std::cbrt(0.4122214708 * r + 0.5363325363 * g + 0.0514459929 * b);
  const double m = std::cbrt(0.2119034982 * r + 0.6806995451 * g + 0.1073969566 * b);
  const double s = std::cbrt(0.0883024619 * r + 0.2817188376 * g + 0.6299787005 * b);
  return {0.2104542553 * l + 0.7936177850 * m - 0.0040720468 * s,
          1.9779984951 * l - 2.4285922050 * m + 0.4505937099 * s,
          0.0259040371 * l + 0.7827717662 * m - 0.8086757660 * s};
}

std::array<double, 3> linear_rgb_of(const Oklab& color) {
  const double l = cube(color.lightness + 0.3963377774 * color.a + 0.2158037573 * color.b);
  const double m = cube(color.lightness - 0.1055613458 * color.a - 0.0638541728 * color.b);
  const double s = cube(color.lightness - 0.0894841775 * color.a - 1.2914855480 * color.b);
  return {4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
          -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
          -0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s};
}

Oklab to_oklab(Color color) {
  return oklab_of({to_linear(color.red / 255.0), to_linear(color.green / 255.0), to_linear(color.blue / 255.0)});
}

Color from_oklab(const Oklab& color) {
  const auto [r, g, b] = linear_rgb_of(color);
  return {gamma_encoded(r), gamma_encoded(g), gamma_encoded(b), 255};
}

Color mix_in_oklab(Color a, Color b, double t) {
  const double alpha = std::lerp(a.alpha, b.alpha, t);
  if (alpha == 0) return {};
  const double share = t * b.alpha / alpha;
  const Oklab from = to_oklab(a), to = to_oklab(b);
  Color mixed = from_oklab(
      {std::lerp(from.lightness, to.lightness, share), std::lerp(from.a, to.a, share), std::lerp(from.b, to.b, share)});
  mixed.alpha = static_cast<std::uint8_t>(std::lround(alpha));
  return mixed;
}

}  // namespace planeflow::render
