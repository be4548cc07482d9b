// The colour spaces of CSS, and mixing in them.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "nodes/import/scanner.hpp"
#include "render/paint.hpp"

namespace planeflow::io {

enum class ColorSpace : std::uint8_t { srgb, linear, hsl, hwb, lab, lch, oklab, oklch };

/// In CSS's order and ranges; but hues are in turns, and the other two of `hsl` and `hwb` run to 1.
using Channels = std::array<double, 3>;

/// A colour that is not yet rounded to bytes, and may lie outside sRGB.
struct Tint {
  Channels rgb{};
  double alpha = 1;

  static Tint from(ColorSpace space, const Channels& channels, double alpha);
  static Tint from(render::Color color);
  Channels in(ColorSpace space) const;
  /// Channels are clipped to sRGB, as browsers clip them.
  render::Color rounded() const;
};

/// How one colour turns into another.
struct Blend {
  enum class Hue : std::uint8_t { shorter, longer, increasing, decreasing };

  ColorSpace space = ColorSpace::oklab;
  Hue hue = Hue::shorter;

  /// Reads `in oklch` or `in oklch longer hue`, and the spaces after it. If it fails, the scanner is left as it was.
  static std::optional<Blend> read(Scanner& scanner);
  /// A fraction `t` of the way. Each colour counts by its alpha, and a grey takes the other's hue.
  Tint operator()(const Tint& from, const Tint& to, double t) const;
};

}  // namespace planeflow::io
