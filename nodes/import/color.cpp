#include "nodes/import/color.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <numbers>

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

render::Color from_bytes(std::uint32_t rgb, std::uint32_t alpha) {
  const auto low_byte = [](std::uint32_t bits) { return static_cast<std::uint8_t>(bits); };
  return {low_byte(rgb >> 16), low_byte(rgb >> 8), low_byte(rgb), low_byte(alpha)};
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

/// A number's range, and what 100% stands for. A `whole` of 0 marks a hue.
struct Range {
  double whole = 0, low = 0, high = 0;
  double unit = 1;  ///< Divides the number.
};

struct Function {
  std::string_view name;
  ColorSpace space;
  std::array<Range, 3> channels;
};

constexpr double large = 1e3;  // far beyond any colour that can be seen
constexpr Range hue, byte{255, 0, 255, 255}, percent{100, 0, 100, 100}, share{1, 0, 1}, lightness{100, 0, 100};
constexpr auto functions =
    std::to_array<Function>({{"rgb", ColorSpace::srgb, {byte, byte, byte}},
                             {"rgba", ColorSpace::srgb, {byte, byte, byte}},
                             {"hsl", ColorSpace::hsl, {hue, percent, percent}},
                             {"hsla", ColorSpace::hsl, {hue, percent, percent}},
                             {"hwb", ColorSpace::hwb, {hue, percent, percent}},
                             {"lab", ColorSpace::lab, {lightness, {125, -large, large}, {125, -large, large}}},
                             {"lch", ColorSpace::lch, {lightness, {150, 0, large}, hue}},
                             {"oklab", ColorSpace::oklab, {share, {0.4, -large, large}, {0.4, -large, large}}},
                             {"oklch", ColorSpace::oklch, {share, {0.4, 0, large}, hue}}});

std::optional<double> read_channel(Scanner& scanner, const Range& range) {
  std::optional<double> value;
  if (scanner.rest().starts_with("none")) {
    if (scanner.letters() == "none") value = 0;
  } else if (range.whole == 0) {
    value = read_angle(scanner);
    if (value) *value -= std::floor(*value);
  } else if (const auto number = scanner.number()) {
    value = scanner.accept('%') ? *number / 100 * (range.whole / range.unit) : *number / range.unit;
    value = std::clamp(*value, range.low / range.unit, range.high / range.unit);
  }
  if (value) scanner.skip_separator();
  return value;
}

/// With commas between them, red, green and blue must be all numbers or all percentages.
bool mixes_units(std::string_view arguments) {
  const auto parts = split(arguments.substr(0, arguments.find(')')), ",");
  if (parts.size() < 3) return false;
  return parts[0].ends_with('%') != parts[1].ends_with('%') || parts[1].ends_with('%') != parts[2].ends_with('%');
}

std::optional<Tint> read_channels(Scanner& scanner, const Function& function) {
  if (function.space == ColorSpace::srgb && mixes_units(scanner.rest())) return std::nullopt;
  Channels channels{};
  for (std::size_t i = 0; i < channels.size(); ++i) {
    const std::optional<double> channel = read_channel(scanner, function.channels[i]);
    if (!channel) return std::nullopt;
    channels[i] = *channel;
  }
  if (scanner.accept('/')) scanner.skip_space();
  return Tint::from(function.space, channels, read_channel(scanner, share).value_or(1));
}

struct ColorReader {
  static constexpr int max_depth = 32;

  Scanner& scanner;
  std::optional<render::Color> current;
  int depth = 0;

  std::optional<Tint> color() {
    const bool is_hex = scanner.accept('#');
    const std::string_view word = scanner.identifier();
    if (is_hex || !scanner.accept('(')) {
      const auto plain = is_hex ? from_hex(word) : word == "currentcolor" ? current : from_name(word);
      return plain ? std::optional(Tint::from(*plain)) : std::nullopt;
    }
    scanner.skip_space();
    const auto* function = std::ranges::find(functions, word, &Function::name);
    const std::optional<Tint> tint = function != functions.end()                ? read_channels(scanner, *function)
                                     : word == "color-mix" && depth < max_depth ? mixture()
                                                                                : std::nullopt;
    return scanner.accept(')') ? tint : std::nullopt;
  }

  std::optional<double> percentage() {
    Scanner ahead = scanner;
    const std::optional<double> number = ahead.number();
    if (!number || !ahead.accept('%') || *number < 0 || *number > 100) return std::nullopt;
    ahead.skip_space();
    scanner = ahead;
    return *number / 100;
  }

  bool comma() {
    const bool found = scanner.accept(',');
    scanner.skip_space();
    return found;
  }

  /// Shares that add up to less than the whole leave the rest transparent.
  std::optional<Tint> mixture() {
    const std::optional<Blend> blend = Blend::read(scanner);
    std::array<std::optional<Tint>, 2> parts;
    std::array<std::optional<double>, 2> shares;
    for (std::size_t i = 0; i < 2; ++i) {
      if ((i > 0 || blend) && !comma()) return std::nullopt;
      shares[i] = percentage();
      parts[i] = ColorReader{scanner, current, depth + 1}.color();
      if (!parts[i]) return std::nullopt;
      scanner.skip_space();
      if (!shares[i]) shares[i] = percentage();
    }
    const double first = shares[0].value_or(1 - shares[1].value_or(0.5)), second = shares[1].value_or(1 - first);
    if (first + second == 0) return std::nullopt;
    Tint mixed = blend.value_or(Blend{})(*parts[0], *parts[1], second / (first + second));
    mixed.alpha *= std::min(first + second, 1.0);
    return mixed;
  }
};

}  // namespace

std::optional<render::Color> parse_color(std::string_view text, std::optional<render::Color> current) {
  text = trimmed(text);
  if (text.starts_with('#')) return from_hex(text.substr(1));
  const std::string lower = to_lower(text);
  Scanner scanner(lower);
  const std::optional<Tint> tint = ColorReader{scanner, current}.color();
  return tint && scanner.done() ? std::optional(tint->rounded()) : std::nullopt;
}

std::optional<Tint> read_color(Scanner& scanner) {
  Scanner ahead = scanner;
  const std::optional<Tint> tint = ColorReader{ahead}.color();
  if (tint) scanner = ahead;
  return tint;
}

std::optional<double> read_angle(Scanner& scanner) {
  Scanner ahead = scanner;
  const auto number = ahead.number();
  const std::string_view unit = ahead.letters();
  const double turn = unit.empty() || unit == "deg" ? 360
                      : unit == "grad"              ? 400
                      : unit == "rad"               ? 2 * std::numbers::pi
                      : unit == "turn"              ? 1
                                                    : 0;
  if (!number || turn == 0) return std::nullopt;
  scanner = ahead;
  return *number / turn;
}

std::vector<std::string_view> color_names() {
  std::vector<std::string_view> names;
  names.reserve(named_colors.size());
  for (const NamedColor& color : named_colors) names.push_back(color.name);
  return names;
}

}  // namespace planeflow::io
