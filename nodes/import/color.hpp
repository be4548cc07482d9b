// Colours as CSS writes them.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "render/paint.hpp"

namespace planeflow::io {

/// A name, `transparent`, `#rgb`, `#rgba`, `#rrggbb`, `#rrggbbaa`, `rgb()`, `rgba()`, `hsl()`, `hsla()` or `hwb()`, in
/// either case. Values out of range are clamped. `none` and `currentColor` are not colours.
std::optional<render::Color> parse_color(std::string_view text);

/// In alphabetical order; for suggestions.
std::vector<std::string_view> color_names();

}  // namespace planeflow::io
