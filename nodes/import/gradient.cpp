// After CSS Images Module Levels 3 and 4.
#include "nodes/import/gradient.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include <fmt/core.h>

#include "nodes/import/color.hpp"

namespace planeflow::io {
namespace {

using render::Gradient;
using render::Rect;
using render::Vec;

/// Files and Cairo blend only in sRGB, and not by alpha. Any other blend is followed in this many straight steps.
constexpr int steps_between_stops = 24;

struct Stop {
  Tint tint;
  std::optional<double> offset;
  std::optional<double> hint;  ///< Where the blend from the stop before is half done.
};

/// Each stop without an offset goes evenly between its neighbours, and none comes before the one before it.
void settle_offsets(std::vector<Stop>& stops) {
  stops.front().offset = stops.front().offset.value_or(0);
  stops.back().offset = stops.back().offset.value_or(1);
  for (std::size_t known = 0, i = 1; i < stops.size(); ++i) {
    if (!stops[i].offset) continue;
    const double from = *stops[known].offset, to = std::max(from, *stops[i].offset);
    for (std::size_t k = known + 1; k <= i; ++k)
      stops[k].offset = std::lerp(from, to, static_cast<double>(k - known) / static_cast<double>(i - known));
    known = i;
  }
}

/// The stops after `from`, up to `to`.
void append_blend(const Stop& from, const Stop& to, const Blend& blend, std::vector<Gradient::Stop>& out) {
  const double begin = *from.offset, end = *to.offset;
  const bool is_straight = blend.space == ColorSpace::srgb && from.tint.alpha == to.tint.alpha && !to.hint;
  if (begin == end || is_straight) return out.push_back({end, to.tint.rounded()});
  const double half = std::clamp((to.hint.value_or((begin + end) / 2) - begin) / (end - begin), 1e-3, 1 - 1e-3);
  for (int i = 0; i <= steps_between_stops; ++i) {
    // Even steps in whichever of the two runs ahead of the other at first.
    const double even = static_cast<double>(i) / steps_between_stops, power = -std::log2(half);
    const double place = power > 1 ? std::pow(even, power) : even, share = power > 1 ? even : std::pow(even, 1 / power);
    const Gradient::Stop stop{std::lerp(begin, end, place), blend(from.tint, to.tint, share).rounded()};
    if (stop != out.back()) out.push_back(stop);
  }
}

class GradientReader {
 public:
  GradientReader(std::string_view text, const Rect& box) : scanner_(text), box_(box) {}

  render::Paint read() && {
    const bool repeats = scanner_.rest().starts_with("repeating-");
    const std::string_view name = scanner_.identifier().substr(repeats ? std::string_view("repeating-").size() : 0);
    if (name != "linear-gradient" && name != "radial-gradient")
      throw std::runtime_error("only linear-gradient() and radial-gradient() can be drawn");
    expect('(');
    const std::size_t start = scanner_.offset();
    std::optional<Blend> blend = Blend::read(scanner_);
    name == "linear-gradient" ? read_line() : read_ellipse();
    if (!blend) blend = Blend::read(scanner_);
    if (scanner_.offset() > start) expect(',');
    // Colours that only the newer functions can say are blended in Oklab.
    const auto has = [&](const char* function) { return scanner_.rest().find(function) != std::string_view::npos; };
    if (!blend) blend = Blend{has("lab(") || has("lch(") || has("color-mix(") ? ColorSpace::oklab : ColorSpace::srgb};

    const std::vector<Stop> stops = read_stops();
    expect(')');
    if (!scanner_.done()) fail("nothing more");
    gradient_.stops = {{*stops.front().offset, stops.front().tint.rounded()}};
    for (std::size_t i = 1; i < stops.size(); ++i) append_blend(stops[i - 1], stops[i], *blend, gradient_.stops);
    span_stops(repeats);
    return render::Paint(std::move(gradient_));
  }

 private:
  [[noreturn]] void fail(std::string_view wanted) const {
    const std::string found = scanner_.done() ? "ends" : fmt::format("has '{}'", excerpt(scanner_.rest()));
    throw std::runtime_error(fmt::format("the gradient {} where it needs {}", found, wanted));
  }

  bool accept(char mark) {
    if (!scanner_.accept(mark)) return false;
    scanner_.skip_space();
    return true;
  }

  void expect(char mark) {
    if (!accept(mark)) fail(fmt::format("'{}'", mark));
  }

  bool accept(std::string_view word) {
    Scanner ahead = scanner_;
    if (ahead.identifier() != word) return false;
    scanner_ = ahead;
    scanner_.skip_space();
    return true;
  }

  /// In drawing units. A percentage is of `whole`.
  std::optional<double> read_length(double whole) {
    const std::optional<double> number = scanner_.number();
    if (!number) return std::nullopt;
    const bool is_share = accept('%');
    if (!is_share && !accept("px") && is_letter(scanner_.peek())) fail("a percentage, or a number of drawing units");
    scanner_.skip_space();
    return is_share ? *number / 100 * whole : *number;
  }

  /// Which way the words `left`, `right`, `top` and `bottom` point.
  Vec read_sides() {
    Vec side;
    while (true) {
      const Vec before = side;
      if (side.x == 0) side.x = accept("left") ? -1 : accept("right") ? 1 : 0;
      if (side.y == 0) side.y = accept("top") ? -1 : accept("bottom") ? 1 : 0;
      if (side.x == before.x && side.y == before.y) return side;
    }
  }

  void read_line() {
    const Vec size = box_.size();
    Vec way{0, 1};
    if (accept("to")) {
      const Vec side = read_sides();
      if (side == Vec{}) fail("left, right, top or bottom");
      // Towards a corner, the middle colour runs through the two corners beside it.
      way = {side.x * size.y, side.y * size.x};
      way = (1 / norm(way)) * way;
    } else if (const std::optional<double> turns = read_angle(scanner_)) {
      way = {std::sin(2 * std::numbers::pi * *turns), -std::cos(2 * std::numbers::pi * *turns)};
      scanner_.skip_space();
    }
    length_ = std::abs(size.x * way.x) + std::abs(size.y * way.y);
    const Vec center = box_.min + 0.5 * size;
    gradient_.from = center - length_ / 2 * way;
    gradient_.to = center + length_ / 2 * way;
  }

  /// From the box's top left corner.
  Vec read_position() {
    const Vec size = box_.size();
    const std::size_t start = scanner_.offset();
    std::optional<double> x, y;
    for (int i = 0; i < 2; ++i) {
      if (const Vec side = read_sides(); side != Vec{}) {
        if (side.x != 0) x = (side.x + 1) / 2 * size.x;
        if (side.y != 0) y = (side.y + 1) / 2 * size.y;
      } else if (const auto length = accept("center") ? std::nullopt : read_length(i == 0 ? size.x : size.y)) {
        (i == 0 ? x : y) = length;
      }
    }
    if (scanner_.offset() == start) fail("a position, such as 30% 40% or top left");
    return {x.value_or(size.x / 2), y.value_or(size.y / 2)};
  }

  void read_ellipse() {
    const Vec size = box_.size();
    bool is_circle = accept("circle");
    const bool is_ellipse = !is_circle && accept("ellipse");
    const std::optional<double> across = read_length(size.x), down = across ? read_length(size.y) : std::nullopt;
    bool closest = false, side = false;
    if (!across) {
      closest = scanner_.rest().starts_with("closest-");
      side = accept("closest-side") || accept("farthest-side");
      if (!side && !accept("closest-corner")) accept("farthest-corner");
    }
    if (!is_circle && !is_ellipse && !accept("ellipse")) is_circle = accept("circle");
    const Vec at = accept("at") ? read_position() : 0.5 * size;

    const auto reach = [&](double a, double b) {
      return closest ? std::min(std::abs(a), std::abs(b)) : std::max(std::abs(a), std::abs(b));
    };
    Vec radii{reach(at.x, size.x - at.x), reach(at.y, size.y - at.y)};
    if (across) {
      radii = {*across, down.value_or(*across)};
    } else if (is_circle) {
      radii.x = radii.y = side ? reach(radii.x, radii.y) : norm(radii);
    } else if (!side) {
      radii = std::numbers::sqrt2 * radii;
    }
    if (!(radii.x > 0 && radii.y > 0)) throw std::runtime_error("the gradient's radius must be above 0");
    length_ = radii.x;
    gradient_.kind = Gradient::Kind::radial;
    gradient_.to_radius = 1;
    gradient_.matrix = {radii.x, 0, 0, radii.y, box_.min.x + at.x, box_.min.y + at.y};
  }

  std::optional<double> read_offset() {
    const std::optional<double> length = read_length(length_);
    if (length && *length < 0 && gradient_.kind == Gradient::Kind::radial)
      throw std::runtime_error("a radial gradient's stops cannot lie before its centre");
    return length ? std::optional(*length / length_) : std::nullopt;
  }

  std::vector<Stop> read_stops() {
    std::vector<Stop> stops;
    do {
      const std::optional<double> hint = stops.empty() ? std::nullopt : read_offset();
      if (hint) expect(',');
      const std::optional<Tint> tint = read_color(scanner_);
      if (!tint) fail("a colour");
      scanner_.skip_space();
      stops.push_back({*tint, read_offset(), hint});
      if (const std::optional<double> until = read_offset()) stops.push_back({*tint, until});
    } while (accept(','));
    if (stops.size() < 2) fail("a comma and a second colour");
    settle_offsets(stops);
    return stops;
  }

  /// Moves the gradient's ends so that its offsets lie within [0, 1]; and fill that, if it repeats.
  void span_stops(bool repeats) {
    double low = gradient_.stops.front().offset, high = gradient_.stops.back().offset;
    if (!std::isfinite((high - low) * length_)) throw std::runtime_error("the gradient's stops are too far apart");
    if (repeats && low < high) {
      gradient_.spread = Gradient::Spread::repeat;
    } else {
      low = std::min(low, 0.0);
      high = std::max(high, 1.0);
    }
    for (Gradient::Stop& stop : gradient_.stops) stop.offset = std::clamp((stop.offset - low) / (high - low), 0.0, 1.0);
    const Vec from = gradient_.from, way = gradient_.to - from;
    gradient_.from = from + low * way;
    gradient_.to = from + high * way;
    gradient_.from_radius = low * gradient_.to_radius;
    gradient_.to_radius *= high;
  }

  Scanner scanner_;
  Rect box_;
  Gradient gradient_;
  double length_ = 1;  // from offset 0 to offset 1
};

}  // namespace

bool is_gradient(std::string_view text) {
  const std::string lower = to_lower(trimmed(text));
  Scanner scanner(lower);
  return scanner.identifier().ends_with("-gradient") && scanner.peek() == '(';
}

render::Paint parse_gradient(std::string_view text, const Rect& box) {
  const std::string lower = to_lower(trimmed(text));
  return GradientReader(lower, box).read();
}

}  // namespace planeflow::io
