// Colours as CSS writes them.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "nodes/import/color_space.hpp"

namespace planeflow::io {

/// A name, `transparent`, `#rgb`, `#rgba`, `#rrggbb`, `#rrggbbaa`, `rgb()`, `rgba()`, `hsl()`, `hsla()`, `hwb()`,
/// `lab()`, `lch()`, `oklab()`, `oklch()` or `color-mix()`, in either case. Values out of range are clamped. `none` is
/// no colour, and `currentColor` is one only if it is given.
std::optional<render::Color> parse_color(std::string_view text, std::optional<render::Color> current = {});

/// The same from within a text in lower case. If it fails, the scanner is left as it was.
std::optional<Tint> read_color(Scanner& scanner);

/// In turns; a bare number is degrees.
std::optional<double> read_angle(Scanner& scanner);

/// In alphabetical order; for suggestions.
std::vector<std::string_view> color_names();

}  // namespace planeflow::io
