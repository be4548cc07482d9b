#include "nodes/import/color.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "nodes/import/scanner.hpp"

namespace planeflow::io {
namespace {

struct NamedColor {
  std::string_view name;
  std::uint32_t rgb;
};

// clang-format off
constexpr std::array<NamedColor, 148> named_colors{{
    {"aliceblue", 0xf0f8ff}, {"antiquewhite", 0xfaebd7}, {"aqua", 0x00ffff}, {"aquamarine", 0x7fffd4},
    {"azure", 0xf0ffff}, {"beige", 0xf5f5dc}, {"bisque", 0xffe4c4}, {"black", 0x000000}, {"blanchedalmond", 0xffebcd},
    {"blue", 0x0000ff}, {"blueviolet", 0x8a2be2}, {"brown", 0xa52a2a}, {"burlywood", 0xdeb887}, {"cadetblue", 0x5f9ea0},
    {"chartreuse", 0x7fff00}, {"chocolate", 0xd2691e}, {"coral", 0xff7f50}, {"cornflowerblue", 0x6495ed},
    {"cornsilk", 0xfff8dc}, {"crimson", 0xdc143c}, {"cyan", 0x00ffff}, {"darkblue", 0x00008b}, {"darkcyan", 0x008b8b},
    {"darkgoldenrod", 0xb8860b}, {"darkgray", 0xa9a9a9}, {"darkgreen", 0x006400}, {"darkgrey", 0xa9a9a9},
    {"darkkhaki", 0xbdb76b}, {"darkmagenta", 0x8b008b}, {"darkolivegreen", 0x556b2f}, {"darkorange", 0xff8c00},
    {"darkorchid", 0x9932cc}, {"darkred", 0x8b0000}, {"darksalmon", 0xe9967a}, {"darkseagreen", 0x8fbc8f},
    {"darkslateblue", 0x483d8b}, {"darkslategray", 0x2f4f4f}, {"darkslategrey", 0x2f4f4f}, {"darkturquoise", 0x00ced1},
    {"darkviolet", 0x9400d3}, {"deeppink", 0xff1493}, {"deepskyblue", 0x00bfff}, {"dimgray", 0x696969},
    {"dimgrey", 0x696969}, {"dodgerblue", 0x1e90ff}, {"firebrick", 0xb22222}, {"floralwhite", 0xfffaf0},
    {"forestgreen", 0x228b22}, {"fuchsia", 0xff00ff}, {"gainsboro", 0xdcdcdc}, {"ghostwhite", 0xf8f8ff},
    {"gold", 0xffd700}, {"goldenrod", 0xdaa520}, {"gray", 0x808080}, {"green", 0x008000}, {"greenyellow", 0xadff2f},
    {"grey", 0x808080}, {"honeydew", 0xf0fff0}, {"hotpink", 0xff69b4}, {"indianred", 0xcd5c5c}, {"indigo", 0x4b0082},
    {"ivory", 0xfffff0}, {"khaki", 0xf0e68c}, {"lavender", 0xe6e6fa}, {"lavenderblush", 0xfff0f5},
    {"lawngreen", 0x7cfc00}, {"lemonchiffon", 0xfffacd}, {"lightblue", 0xadd8e6}, {"lightcoral", 0xf08080},
    {"lightcyan", 0xe0ffff}, {"lightgoldenrodyellow", 0xfafad2}, {"lightgray", 0xd3d3d3}, {"lightgreen", 0x90ee90},
    {"lightgrey", 0xd3d3d3}, {"lightpink", 0xffb6c1}, {"lightsalmon", 0xffa07a}, {"lightseagreen", 0x20b2aa},
    {"lightskyblue", 0x87cefa}, {"lightslategray", 0x778899}, {"lightslategrey", 0x778899},
    {"lightsteelblue", 0xb0c4de}, {"lightyellow", 0xffffe0}, {"lime", 0x00ff00}, {"limegreen", 0x32cd32},
    {"linen", 0xfaf0e6}, {"magenta", 0xff00ff}, {"maroon", 0x800000}, {"mediumaquamarine", 0x66cdaa},
    {"mediumblue", 0x0000cd}, {"mediumorchid", 0xba55d3}, {"mediumpurple", 0x9370db}, {"mediumseagreen", 0x3cb371},
    {"mediumslateblue", 0x7b68ee}, {"mediumspringgreen", 0x00fa9a}, {"mediumturquoise", 0x48d1cc},
    {"mediumvioletred", 0xc71585}, {"midnightblue", 0x191970}, {"mintcream", 0xf5fffa}, {"mistyrose", 0xffe4e1},
    {"moccasin", 0xffe4b5}, {"navajowhite", 0xffdead}, {"navy", 0x000080}, {"oldlace", 0xfdf5e6}, {"olive", 0x808000},
    {"olivedrab", 0x6b8e23}, {"orange", 0xffa500}, {"orangered", 0xff4500}, {"orchid", 0xda70d6},
    {"palegoldenrod", 0xeee8aa}, {"palegreen", 0x98fb98}, {"paleturquoise", 0xafeeee}, {"palevioletred", 0xdb7093},
    {"papayawhip", 0xffefd5}, {"peachpuff", 0xffdab9}, {"peru", 0xcd853f}, {"pink", 0xffc0cb}, {"plum", 0xdda0dd},
    {"powderblue", 0xb0e0e6}, {"purple", 0x800080}, {"rebeccapurple", 0x663399}, {"red", 0xff0000},
    {"rosybrown", 0xbc8f8f}, {"royalblue", 0x4169e1}, {"saddlebrown", 0x8b4513}, {"salmon", 0xfa8072},
    {"sandybrown", 0xf4a460}, {"seagreen", 0x2e8b57}, {"seashell", 0xfff5ee}, {"sienna", 0xa0522d},
    {"silver", 0xc0c0c0}, {"skyblue", 0x87ceeb}, {"slateblue", 0x6a5acd}, {"slategray", 0x708090},
    {"slategrey", 0x708090}, {"snow", 0xfffafa}, {"springgreen", 0x00ff7f}, {"steelblue", 0x4682b4}, {"tan", 0xd2b48c},
    {"teal", 0x008080}, {"thistle", 0xd8bfd8}, {"tomato", 0xff6347}, {"turquoise", 0x40e0d0}, {"violet", 0xee82ee},
    {"wheat", 0xf5deb3}, {"white", 0xffffff}, {"whitesmoke", 0xf5f5f5}, {"yellow", 0xffff00}, {"yellowgreen", 0x9acd32},
}};
// clang-format on

/// Red, green and blue, from 0 to 1.
using Rgb = std::array<double, 3>;

render::Color make_color(const Rgb& rgb, double alpha) {
  const auto byte = [](double fraction) { return static_cast<std::uint8_t>(std::lround(255 * fraction)); };
  return {byte(rgb[0]), byte(rgb[1]), byte(rgb[2]), byte(alpha)};
}

render::Color from_bytes(std::uint32_t rgb, std::uint32_t alpha) {
  const auto byte = [](std::uint32_t bits) { return static_cast<std::uint8_t>(bits); };
  return {byte(rgb >> 16), byte(rgb >> 8), byte(rgb), byte(alpha)};
}

std::optional<render::Color> from_hex(std::string_view digits) {
  std::uint32_t bits = 0;
  const char* const stop = std::from_chars(digits.data(), digits.data() + digits.size(), bits, 16).ptr;
  if (stop != digits.data() + digits.size()) return std::nullopt;
  const auto doubled = [](std::uint32_t rgb) { return 0x11 * ((rgb & 0xf00) << 8 | (rgb & 0xf0) << 4 | (rgb & 0xf)); };
  switch (digits.size()) {
    case 3:
      return from_bytes(doubled(bits), 0xff);
    case 4:
      return from_bytes(doubled(bits >> 4), 0x11 * (bits & 0xf));
    case 6:
      return from_bytes(bits, 0xff);
    case 8:
      return from_bytes(bits >> 8, bits & 0xff);
    default:
      return std::nullopt;
  }
}

std::optional<render::Color> from_name(std::string_view name) {
  if (name == "transparent") return from_bytes(0, 0);
  const auto* found = std::partition_point(named_colors.begin(), named_colors.end(),
                                           [&](const NamedColor& color) { return color.name < name; });
  if (found == named_colors.end() || found->name != name) return std::nullopt;
  return from_bytes(found->rgb, 0xff);
}

/// A percentage, or a number out of `whole`, as a fraction.
std::optional<double> read_fraction(Scanner& scanner, double whole) {
  const auto number = scanner.number();
  if (!number) return std::nullopt;
  const double fraction = *number / (scanner.accept('%') ? 100 : whole);
  scanner.skip_separator();
  return std::clamp(fraction, 0.0, 1.0);
}

/// An angle, as a fraction of a turn in [0, 1].
std::optional<double> read_hue(Scanner& scanner) {
  const auto number = scanner.number();
  const std::string_view unit = scanner.letters();
  const double turn = unit.empty() || unit == "deg" ? 360
                      : unit == "grad"              ? 400
                      : unit == "rad"               ? 2 * std::acos(-1.0)
                      : unit == "turn"              ? 1
                                                    : 0;
  if (!number || turn == 0) return std::nullopt;
  scanner.skip_separator();
  return *number / turn - std::floor(*number / turn);
}

/// The colour of a hue whose weakest channel is `low` and whose strongest is `high`.
Rgb from_hue(double hue, double low, double high) {
  const auto channel = [&](double peak) {
    const double sixths_away = 6 * std::abs(std::remainder(hue - peak, 1.0));
    return low + (high - low) * std::clamp(2 - sixths_away, 0.0, 1.0);
  };
  return {channel(0), channel(1.0 / 3), channel(2.0 / 3)};
}

Rgb from_hsl(double hue, double saturation, double lightness) {
  const double reach = saturation * std::min(lightness, 1 - lightness);
  return from_hue(hue, lightness - reach, lightness + reach);
}

Rgb from_hwb(double hue, double white, double black) {
  const double total = std::max(white + black, 1.0);
  return from_hue(hue, white / total, 1 - black / total);
}

/// With commas between them, red, green and blue must be all numbers or all percentages.
bool mixes_units(std::string_view arguments) {
  const auto parts = split(arguments, ",)");
  if (parts.size() < 3) return false;
  return parts[0].ends_with('%') != parts[1].ends_with('%') || parts[1].ends_with('%') != parts[2].ends_with('%');
}

std::optional<render::Color> from_function(std::string_view name, Scanner arguments) {
  const bool rgb = name == "rgb" || name == "rgba", hsl = name == "hsl" || name == "hsla";
  if (!rgb && !hsl && name != "hwb") return std::nullopt;
  if (rgb && mixes_units(arguments.rest())) return std::nullopt;
  arguments.skip_space();
  const auto a = rgb ? read_fraction(arguments, 255) : read_hue(arguments);
  const auto b = read_fraction(arguments, rgb ? 255 : 100);
  const auto c = read_fraction(arguments, rgb ? 255 : 100);
  if (arguments.accept('/')) arguments.skip_space();
  const double alpha = read_fraction(arguments, 1).value_or(1);
  if (!a || !b || !c || arguments.rest() != ")") return std::nullopt;
  return make_color(rgb ? Rgb{*a, *b, *c} : hsl ? from_hsl(*a, *b, *c) : from_hwb(*a, *b, *c), alpha);
}

}  // namespace

std::optional<render::Color> parse_color(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('#')) return from_hex(text.substr(1));
  const std::string lower = to_lower(text);
  Scanner scanner(lower);
  const auto function = scanner.until('(');
  return function ? from_function(*function, scanner) : from_name(lower);
}

std::vector<std::string_view> color_names() {
  std::vector<std::string_view> names;
  names.reserve(named_colors.size());
  for (const NamedColor& color : named_colors) names.push_back(color.name);
  return names;
}

}  // namespace planeflow::io
