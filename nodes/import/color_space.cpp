// After CSS Color Module Level 4.
#include "nodes/import/color_space.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "render/oklab.hpp"

namespace planeflow::io {
namespace {

constexpr double turn = 2 * std::numbers::pi;

constexpr auto space_names =
    std::to_array<std::pair<std::string_view, ColorSpace>>({{"srgb", ColorSpace::srgb},
                                                            {"srgb-linear", ColorSpace::linear},
                                                            {"xyz", ColorSpace::linear},  // mixes alike
                                                            {"hsl", ColorSpace::hsl},
                                                            {"hwb", ColorSpace::hwb},
                                                            {"lab", ColorSpace::lab},
                                                            {"lch", ColorSpace::lch},
                                                            {"oklab", ColorSpace::oklab},
                                                            {"oklch", ColorSpace::oklch}});
constexpr auto hue_names = std::to_array<std::string_view>({"shorter", "longer", "increasing", "decreasing"});

Channels each(Channels channels, double (*function)(double)) {
  for (double& channel : channels) channel = function(channel);
  return channels;
}

Channels times(const std::array<Channels, 3>& rows, const Channels& v) {
  Channels product{};
  for (std::size_t i = 0; i < 3; ++i) product[i] = rows[i][0] * v[0] + rows[i][1] * v[1] + rows[i][2] * v[2];
  return product;
}

// CIE Lab, by way of XYZ under D50.
constexpr Channels d50{0.3457 / 0.3585, 1, (1 - 0.3457 - 0.3585) / 0.3585};
constexpr double lab_knee = 6.0 / 29, lab_slope = 3 * lab_knee * lab_knee, lab_foot = 4.0 / 29;

Channels to_lab(const Channels& linear) {
  Channels f = times({{{0.4360657428, 0.3851514688, 0.1430784544},
                       {0.2224931918, 0.7168870538, 0.0606197905},
                       {0.0139239045, 0.0970812857, 0.7140993584}}},
                     linear);
  for (std::size_t i = 0; i < 3; ++i) {
    const double share = f[i] / d50[i];
    f[i] = std::cbrt(share) > lab_knee ? std::cbrt(share) : share / lab_slope + lab_foot;
  }
  return {116 * f[1] - 16, 500 * (f[0] - f[1]), 200 * (f[1] - f[2])};
}

Channels from_lab(const Channels& lab) {
  const double middle = (lab[0] + 16) / 116;
  Channels f{middle + lab[1] / 500, middle, middle - lab[2] / 200};
  for (std::size_t i = 0; i < 3; ++i)
    f[i] = d50[i] * (f[i] > lab_knee ? f[i] * f[i] * f[i] : lab_slope * (f[i] - lab_foot));
  return times({{{3.1341359570, -1.6173863322, -0.4906619460},
                 {-0.9787955029, 1.9162545673, 0.0334427312},
                 {0.0719553799, -0.2289768264, 1.4053860583}}},
               f);
}

Channels to_polar(const Channels& lab) {
  return {lab[0], std::hypot(lab[1], lab[2]), std::atan2(lab[2], lab[1]) / turn};
}
Channels from_polar(const Channels& lch) {
  return {lch[0], lch[1] * std::cos(turn * lch[2]), lch[1] * std::sin(turn * lch[2])};
}

/// The colour of a hue whose weakest channel is `low` and whose strongest is `high`.
Channels from_hue(double hue, double low, double high) {
  const auto channel = [&](double peak) {
    const double sixths_away = 6 * std::abs(std::remainder(hue - peak, 1.0));
    return low + (high - low) * std::clamp(2 - sixths_away, 0.0, 1.0);
  };
  return {channel(0), channel(1.0 / 3), channel(2.0 / 3)};
}

Channels to_hwb(const Channels& rgb) {
  const auto [low, high] = std::ranges::minmax(rgb);
  const auto strongest = static_cast<std::size_t>(std::ranges::max_element(rgb) - rgb.begin());
  const double lean = high > low ? (rgb[(strongest + 1) % 3] - rgb[(strongest + 2) % 3]) / (high - low) : 0;
  return {(2 * static_cast<double>(strongest) + lean) / 6, low, 1 - high};
}

Channels to_rgb(ColorSpace space, const Channels& c) {
  switch (space) {
    case ColorSpace::srgb:
      break;
    case ColorSpace::linear:
      return each(c, render::from_linear);
    case ColorSpace::hsl: {
      const double reach = c[1] * std::min(c[2], 1 - c[2]);
      return from_hue(c[0], c[2] - reach, c[2] + reach);
    }
    case ColorSpace::hwb: {
      const double total = std::max(c[1] + c[2], 1.0);
      return from_hue(c[0], c[1] / total, 1 - c[2] / total);
    }
    case ColorSpace::lab:
    case ColorSpace::lch:
      return each(from_lab(space == ColorSpace::lab ? c : from_polar(c)), render::from_linear);
    case ColorSpace::oklab:
    case ColorSpace::oklch: {
      const auto [lightness, a, b] = space == ColorSpace::oklab ? c : from_polar(c);
      return each(render::linear_rgb_of({lightness, a, b}), render::from_linear);
    }
  }
  return c;
}

std::optional<std::size_t> hue_channel(ColorSpace space) {
  if (space == ColorSpace::hsl || space == ColorSpace::hwb) return 0;
  if (space == ColorSpace::lch || space == ColorSpace::oklch) return 2;
  return std::nullopt;
}

bool is_grey(const Tint& tint) {
  const auto [low, high] = std::ranges::minmax(tint.rgb);
  return high - low < 1e-4;
}

/// In turns.
double hue_step(double from, double to, Blend::Hue way) {
  const double direct = (to - std::floor(to)) - (from - std::floor(from));
  const double step = std::abs(direct) > 0.5 ? direct - std::copysign(1.0, direct) : direct;
  switch (way) {
    case Blend::Hue::shorter:
      break;
    case Blend::Hue::longer:
      return std::abs(step) == 0.5 ? step : step > 0 ? step - 1 : step + 1;
    case Blend::Hue::increasing:
      return step < 0 ? step + 1 : step;
    case Blend::Hue::decreasing:
      return step > 0 ? step - 1 : step;
  }
  return step;
}

}  // namespace

Tint Tint::from(ColorSpace space, const Channels& channels, double alpha) { return {to_rgb(space, channels), alpha}; }

Tint Tint::from(render::Color color) {
  return {{color.red / 255.0, color.green / 255.0, color.blue / 255.0}, color.alpha / 255.0};
}

Channels Tint::in(ColorSpace space) const {
  const Channels linear = each(rgb, render::to_linear);
  switch (space) {
    case ColorSpace::srgb:
      break;
    case ColorSpace::linear:
      return linear;
    case ColorSpace::hsl: {
      const auto [hue, white, black] = to_hwb(rgb);
      const double lightness = (white + 1 - black) / 2, room = std::min(lightness, 1 - lightness);
      return {hue, room > 0 ? (lightness - white) / room : 0, lightness};
    }
    case ColorSpace::hwb:
      return to_hwb(rgb);
    case ColorSpace::lab:
      return to_lab(linear);
    case ColorSpace::lch:
      return to_polar(to_lab(linear));
    case ColorSpace::oklab:
    case ColorSpace::oklch: {
      const auto [lightness, a, b] = render::oklab_of(linear);
      return space == ColorSpace::oklab ? Channels{lightness, a, b} : to_polar({lightness, a, b});
    }
  }
  return rgb;
}

render::Color Tint::rounded() const {
  const auto byte = [](double share) {
    return static_cast<std::uint8_t>(share > 0 ? std::lround(255 * std::min(share, 1.0)) : 0);
  };
  return {byte(rgb[0]), byte(rgb[1]), byte(rgb[2]), byte(alpha)};
}

std::optional<Blend> Blend::read(Scanner& scanner) {
  Scanner ahead = scanner;
  const auto word = [&] {
    const std::string_view read = ahead.identifier();
    ahead.skip_space();
    return read;
  };
  if (word() != "in") return std::nullopt;
  const auto* name = std::ranges::find(space_names, word(), &std::pair<std::string_view, ColorSpace>::first);
  if (name == space_names.end()) return std::nullopt;
  Blend blend{name->second};
  scanner = ahead;
  const auto* way = std::ranges::find(hue_names, word());
  if (hue_channel(blend.space) && way != hue_names.end() && word() == "hue") {
    blend.hue = static_cast<Hue>(way - hue_names.begin());
    scanner = ahead;
  }
  return blend;
}

Tint Blend::operator()(const Tint& from, const Tint& to, double t) const {
  const double alpha = std::lerp(from.alpha, to.alpha, t);
  // Where nothing shows, the colour is that of what shows next to it.
  const double share = alpha > 0 ? t * to.alpha / alpha : to.alpha > 0 ? 1 : from.alpha > 0 ? 0 : t;
  const Channels a = from.in(space), b = to.in(space);
  Channels mixed{};
  for (std::size_t i = 0; i < 3; ++i) mixed[i] = std::lerp(a[i], b[i], share);
  if (const auto i = hue_channel(space)) {
    const double first = is_grey(from) ? b[*i] : a[*i], last = is_grey(to) ? first : b[*i];
    mixed[*i] = first + t * hue_step(first, last, hue);
  }
  return Tint::from(space, mixed, alpha);
}

}  // namespace planeflow::io
