#include "nodes/import/svg/values.hpp"

#include <array>
#include <span>

#include "nodes/import/scanner.hpp"

namespace planeflow::io::svg {
namespace {

using geometry::Affine;
using geometry::Box;
using geometry::Point;

std::optional<Length> with_unit(double number, std::string_view unit) {
  struct Conversion {
    std::string_view name;
    double times, over;  // apart, so that 25.4mm is exactly 96
    Length::Unit unit = Length::Unit::user;
  };
  static constexpr auto conversions = std::to_array<Conversion>({{"", 1, 1},
                                                                 {"px", 1, 1},
                                                                 {"in", 96, 1},
                                                                 {"cm", 96, 2.54},
                                                                 {"mm", 96, 25.4},
                                                                 {"q", 96, 101.6},
                                                                 {"pt", 96, 72},
                                                                 {"pc", 16, 1},
                                                                 {"rem", 16, 1},
                                                                 {"em", 1, 1, Length::Unit::em},
                                                                 {"ex", 1, 2, Length::Unit::em},
                                                                 {"ch", 1, 2, Length::Unit::em}});
  for (const Conversion& conversion : conversions) {
    if (!equal_ignoring_case(unit, conversion.name)) continue;
    const double value = number / conversion.over * conversion.times;
    if (std::isfinite(value)) return Length{value, conversion.unit};
  }
  return std::nullopt;
}

std::optional<Length> read_length(Scanner& scanner) {
  const auto number = scanner.number();
  if (!number) return std::nullopt;
  return scanner.accept('%') ? Length{*number, Length::Unit::percent} : with_unit(*number, scanner.letters());
}

/// In user units or degrees.
std::optional<double> read_transform_argument(Scanner& scanner) {
  const auto number = scanner.number();
  if (!number) return std::nullopt;
  const std::string_view unit = scanner.letters();
  if (unit.empty() || unit == "deg") return number;
  if (unit == "rad") return *number / geometry::pi * 180;
  if (unit == "grad") return *number / 400 * 360;
  if (unit == "turn") return *number * 360;
  const auto length = with_unit(*number, unit);
  return length && length->unit == Length::Unit::user ? std::optional(length->value) : std::nullopt;
}

Affine rotation(double degrees) { return Affine::rotation(geometry::radians(std::fmod(degrees, 360))); }

double slope(double degrees) {
  return std::abs(degrees) == 45 ? std::copysign(1.0, degrees) : std::tan(geometry::radians(degrees));
}

std::optional<Affine> make_transform(std::string_view name, std::span<const double> v) {
  const std::size_t n = v.size();
  if (name == "matrix" && n == 6) return Affine{v[0], v[1], v[2], v[3], v[4], v[5]};
  if (name == "translate" && (n == 1 || n == 2)) return Affine::translation({v[0], n == 2 ? v[1] : 0});
  if (name == "scale" && (n == 1 || n == 2)) return Affine::scaling(v.front(), v.back());
  if (name == "skew" && (n == 1 || n == 2)) return Affine{1, n == 2 ? slope(v[1]) : 0, slope(v[0]), 1, 0, 0};
  if (name == "rotate" && n == 3) {
    return Affine::translation({v[1], v[2]}) * rotation(v[0]) * Affine::translation({-v[1], -v[2]});
  }
  if (n != 1) return std::nullopt;
  if (name == "rotate") return rotation(v[0]);
  if (name == "skewX") return Affine{1, 0, slope(v[0]), 1, 0, 0};
  if (name == "skewY") return Affine{1, slope(v[0]), 0, 1, 0, 0};
  if (name == "translateX") return Affine::translation({v[0], 0});
  if (name == "translateY") return Affine::translation({0, v[0]});
  if (name == "scaleX") return Affine::scaling(v[0], 1);
  if (name == "scaleY") return Affine::scaling(1, v[0]);
  return std::nullopt;
}

std::optional<Affine> read_transform(Scanner& scanner) {
  const std::string_view name = scanner.letters();
  scanner.skip_space();
  if (!scanner.accept('(')) return std::nullopt;
  std::array<double, 6> arguments{};
  std::size_t count = 0;
  for (scanner.skip_space(); !scanner.accept(')'); scanner.skip_separator()) {
    const auto argument = read_transform_argument(scanner);
    if (!argument || count == arguments.size()) return std::nullopt;
    arguments[count++] = *argument;
  }
  return make_transform(name, std::span(arguments).first(count));
}

}  // namespace

double Length::resolved(const Measures& measures, Axis axis) const {
  if (unit == Unit::user) return value;
  if (unit == Unit::em) return value * measures.font_size;
  const auto [width, height] = measures.viewport;
  const double whole = axis == Axis::x   ? width
                       : axis == Axis::y ? height
                                         : std::sqrt((width * width + height * height) / 2);
  return value * whole / 100;
}

std::optional<Length> parse_length(std::string_view text) {
  Scanner scanner(trimmed(text));
  const auto length = read_length(scanner);
  return scanner.done() ? length : std::nullopt;
}

std::optional<std::vector<Length>> parse_lengths(std::string_view text) {
  std::vector<Length> lengths;
  for (Scanner scanner(trimmed(text)); !scanner.done(); scanner.skip_separator()) {
    const auto length = read_length(scanner);
    if (!length) return std::nullopt;
    lengths.push_back(*length);
  }
  return lengths;
}

std::optional<double> parse_fraction(std::string_view text) {
  text = trimmed(text);
  const bool percent = text.ends_with('%');
  const auto number = parse_number(text.substr(0, text.size() - (percent ? 1 : 0)));
  if (!number) return std::nullopt;
  return std::clamp(*number / (percent ? 100 : 1), 0.0, 1.0);
}

std::optional<Affine> parse_transform(std::string_view text) {
  Affine matrix;
  if (trimmed(text) == "none") return matrix;
  for (Scanner scanner(trimmed(text)); !scanner.done(); scanner.skip_separator()) {
    const auto next = read_transform(scanner);
    if (!next) return std::nullopt;
    matrix = matrix * *next;
  }
  return matrix;
}

bool is_invertible(const Affine& matrix) {
  return std::isnormal(matrix.determinant()) && is_finite(Point{matrix.e, matrix.f});
}

std::string_view unquoted(std::string_view text) {
  text = trimmed(text);
  const bool quoted = text.size() >= 2 && text.front() == text.back() && (text.front() == '"' || text.front() == '\'');
  return quoted ? text.substr(1, text.size() - 2) : text;
}

std::optional<Url> parse_url(std::string_view text) {
  constexpr std::string_view opening = "url(";
  const std::size_t close = text.find(')');
  if (!equal_ignoring_case(text.substr(0, opening.size()), opening) || close == std::string_view::npos)
    return std::nullopt;
  return Url{unquoted(text.substr(opening.size(), close - opening.size())), trimmed(text.substr(close + 1))};
}

std::optional<Box> parse_view_box(std::string_view text) {
  const auto lengths = parse_lengths(text);
  if (!lengths || lengths->size() != 4) return std::nullopt;
  const std::vector<Length>& v = *lengths;
  const bool relative =
      std::any_of(v.begin(), v.end(), [](Length length) { return length.unit != Length::Unit::user; });
  const Box box{{v[0].value, v[1].value}, {v[0].value + v[2].value, v[1].value + v[3].value}};
  if (relative || box.empty() || !is_finite(box.max)) return std::nullopt;
  return box;
}

AspectRatio AspectRatio::parse(std::string_view text) {
  AspectRatio ratio;
  const auto share = [](std::string_view word) { return word == "Min" ? 0 : word == "Max" ? 1 : 0.5; };
  for (const std::string_view word : split(text, " ")) {
    if (word == "none") return {Fit::stretch};
    if (word == "slice") ratio.fit = Fit::slice;
    if (word.size() == 8) ratio.align = {share(word.substr(1, 3)), share(word.substr(5))};  // as in xMinYMax
  }
  return ratio;
}

Affine AspectRatio::map(const Box& view, const Box& viewport) const {
  Point scale{viewport.width() / view.width(), viewport.height() / view.height()};
  if (fit == Fit::meet) scale.x = scale.y = std::min(scale.x, scale.y);
  if (fit == Fit::slice) scale.x = scale.y = std::max(scale.x, scale.y);
  const Point spare{viewport.width() - scale.x * view.width(), viewport.height() - scale.y * view.height()};
  return Affine::translation(viewport.min + Point{align.x * spare.x, align.y * spare.y}) *
         Affine::scaling(scale.x, scale.y) * Affine::translation(-view.min);
}

}  // namespace planeflow::io::svg
