#include "render/paint.hpp"

#include <array>
#include <numbers>
#include <numeric>

#include <fmt/core.h>

namespace planeflow::render {
namespace {

std::uint8_t to_channel(double value) { return static_cast<std::uint8_t>(std::lround(std::clamp(value, 0.0, 255.0))); }

/// The mean over offsets 0 to 1: each stop weighs as much as the stretch that is nearer to it than to its neighbours.
Color mean_color(const std::vector<Gradient::Stop>& stops) {
  std::array<double, 4> sum{};
  double from = 0;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    const double to = i + 1 < stops.size() ? (stops[i].offset + stops[i + 1].offset) / 2 : 1;
    const Color c = stops[i].color;
    const std::array channels{c.red, c.green, c.blue, c.alpha};
    for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += (to - from) * channels[k];
    from = to;
  }
  return {to_channel(sum[0]), to_channel(sum[1]), to_channel(sum[2]), to_channel(sum[3])};
}

}  // namespace

Color Color::faded(double opacity) const { return {red, green, blue, to_channel(alpha * opacity)}; }

std::string Color::hex() const {
  const std::string rgb = fmt::format("#{:02x}{:02x}{:02x}", red, green, blue);
  return alpha == 255 ? rgb : fmt::format("{}{:02x}", rgb, alpha);
}

Color mix(Color a, Color b, double t) {
  const auto between = [t](double from, double to) { return to_channel(from + t * (to - from)); };
  return {between(a.red, b.red), between(a.green, b.green), between(a.blue, b.blue), between(a.alpha, b.alpha)};
}

Paint::Paint(Gradient blend)
    : color(mean_color(blend.stops)), gradient(std::make_shared<const Gradient>(std::move(blend))) {}

bool Paint::opaque() const {
  if (!gradient) return color.alpha == 255;
  return std::all_of(gradient->stops.begin(), gradient->stops.end(),
                     [](const Gradient::Stop& stop) { return stop.color.alpha == 255; });
}

Paint Paint::faded(double opacity) const {
  if (opacity == 1) return *this;
  if (!gradient) return color.faded(opacity);
  Gradient blend = *gradient;
  for (Gradient::Stop& stop : blend.stops) stop.color = stop.color.faded(opacity);
  return Paint(std::move(blend));
}

Paint Paint::transformed(const Matrix& matrix) const {
  if (!gradient) return *this;
  Gradient blend = *gradient;
  blend.matrix = matrix * blend.matrix;
  return Paint(std::move(blend));
}

double Stroke::dash_period() const {
  const double sum = std::accumulate(dashes.begin(), dashes.end(), 0.0);
  return dashes.size() % 2 == 0 ? sum : 2 * sum;
}

double Stroke::reach() const {
  const double at_caps = cap == Cap::square ? std::numbers::sqrt2 : 1;
  return width / 2 * pen.stretch() * std::max(at_caps, join == Join::miter ? miter_limit : 1);
}

Stroke Stroke::transformed(const Matrix& matrix) const {
  const Matrix whole = matrix.linear() * pen;
  // Not the mean scale: Cairo 1.16 takes a pen of determinant 1 for a round one along level and upright lines.
  const double scale = whole.determinant() == 0 ? 0 : whole.stretch();
  Stroke result = *this;
  result.paint = paint.transformed(matrix);
  result.width *= scale;
  result.dash_offset *= scale;
  for (double& length : result.dashes) length *= scale;
  result.pen = scale == 0 || whole.keeps_circles() ? Matrix{} : Matrix{1 / scale, 0, 0, 1 / scale} * whole;
  return result;
}

}  // namespace planeflow::render
