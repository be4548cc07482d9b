#include "render/gradient_pattern.hpp"

#include <array>
#include <optional>

#include "render/painter.hpp"

namespace planeflow::render {
namespace {

/// pixman's numbers have 16 bits before the point and 16 after. Half its range leaves room for its own sums, and a
/// gradient of the least length has its direction right to a quarter of a pixel in a thousand.
constexpr double pixman_reach = 1 << 14, pixman_least_length = 1.0 / 16;

/// In offsets: far too narrow to see, yet kept apart from 0 and 1 by the digits of a PDF.
constexpr double end_margin = 1e-4;

/// The same gradient in a space whose unit is about a pixel and whose origin is `to`. Its matrix leads to the device.
std::optional<Gradient> placed_on_device(Gradient gradient, const Matrix& to_device) {
  const Matrix whole = to_device * gradient.matrix;
  const double scale = whole.stretch();
  gradient.matrix = whole * Matrix{1 / scale, 0, 0, 1 / scale, gradient.to.x, gradient.to.y};
  if (!std::isnormal(gradient.matrix.determinant())) return std::nullopt;
  gradient.from = scale * (gradient.from - gradient.to);
  gradient.to = {};
  gradient.from_radius *= scale;
  gradient.to_radius *= scale;
  return gradient;
}

Pattern with_matrix(cairo_pattern_t* pattern, const Matrix& from_device) {
  const cairo_matrix_t matrix = to_cairo(from_device);
  cairo_pattern_set_matrix(pattern, &matrix);
  return {pattern, cairo_pattern_destroy};
}

Pattern cairo_gradient(const Gradient& placed) {
  const Vec from = placed.from;
  cairo_pattern_t* pattern =
      placed.kind == Gradient::Kind::linear
          ? cairo_pattern_create_linear(from.x, from.y, 0, 0)
          : cairo_pattern_create_radial(from.x, from.y, placed.from_radius, 0, 0, placed.to_radius);
  for (const auto& [offset, c] : placed.stops) {
    cairo_pattern_add_color_stop_rgba(pattern, offset, c.red / 255.0, c.green / 255.0, c.blue / 255.0, c.alpha / 255.0);
  }
  constexpr std::array extends{CAIRO_EXTEND_PAD, CAIRO_EXTEND_REFLECT, CAIRO_EXTEND_REPEAT};
  cairo_pattern_set_extend(pattern, extends[static_cast<std::size_t>(placed.spread)]);
  return with_matrix(pattern, placed.matrix.inverse());
}

/// A PDF pads with the colours just inside the first and the last offset, so a sharp step there would lose its outer
/// colour. That gets a stretch of its own.
void keep_end_colors(std::vector<Gradient::Stop>& stops) {
  const auto first = stops.front(), last = stops.back();
  if (stops.size() < 2 || (stops[1].offset > first.offset && stops[stops.size() - 2].offset < last.offset)) return;
  for (Gradient::Stop& stop : stops) stop.offset = std::clamp(stop.offset, end_margin, 1 - end_margin);
  stops.insert(stops.begin(), {0, first.color});
  stops.push_back({1, last.color});
}

bool fits_pixman(const Gradient& placed, const Rect& area) {
  Rect used = placed.matrix.inverse().around(area.grown(1));
  used.add(Rect{placed.from, placed.from}.grown(std::max(placed.from_radius, placed.to_radius)));
  const double length = norm(placed.from) + std::abs(placed.to_radius - placed.from_radius);
  return Rect{{}, {}}.grown(pixman_reach).contains(used) && length >= pixman_least_length;
}

/// In a radial gradient it is the greatest offset whose circle passes through the point, and there is none outside the
/// cone of circles.
std::optional<double> offset_at(const Gradient& gradient, Vec p) {
  const Vec axis = gradient.to - gradient.from, away = p - gradient.from;
  if (gradient.kind == Gradient::Kind::linear) return dot(away, axis) / dot(axis, axis);
  const double radius = gradient.from_radius, growth = gradient.to_radius - radius;
  const double a = dot(axis, axis) - growth * growth, b = dot(away, axis) + radius * growth;
  const double c = dot(away, away) - radius * radius;
  const double q = b + std::copysign(std::sqrt(b * b - a * c), b);
  std::optional<double> greatest;
  for (const double t : {q / a, q == 0 ? 0 : c / q}) {
    if (std::isfinite(t) && radius + t * growth >= 0) greatest = std::max(t, greatest.value_or(t));
  }
  return greatest;
}

Color color_at(const Gradient& gradient, double offset) {
  if (gradient.spread == Gradient::Spread::repeat) offset -= std::floor(offset);
  if (gradient.spread == Gradient::Spread::reflect) offset = std::abs(std::remainder(offset, 2));
  const auto after = std::ranges::upper_bound(gradient.stops, offset, {}, &Gradient::Stop::offset);
  if (after == gradient.stops.begin()) return after->color;
  const Gradient::Stop& before = *std::prev(after);
  if (after == gradient.stops.end()) return before.color;
  return mix(before.color, after->color, (offset - before.offset) / (after->offset - before.offset));
}

/// The gradient's colours, worked out in doubles, as an image.
Pattern shaded(const Gradient& placed, const Rect& area) {
  const auto width = static_cast<int>(area.size().x), height = static_cast<int>(area.size().y);
  const Surface image(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height), cairo_surface_destroy);
  check(cairo_surface_status(image.get()));
  auto* out = reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(image.get()));
  const Matrix from_device = placed.matrix.inverse();
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const std::optional<double> offset = offset_at(placed, from_device(area.min + Vec{x + 0.5, y + 0.5}));
      *out++ = offset ? premultiplied(color_at(placed, *offset)) : 0;
    }
  }
  cairo_surface_mark_dirty(image.get());
  return with_matrix(cairo_pattern_create_for_surface(image.get()), {1, 0, 0, 1, -area.min.x, -area.min.y});
}

}  // namespace

Pattern pattern_for_pdf(const Gradient& gradient, const Matrix& to_device) {
  std::optional<Gradient> placed = placed_on_device(gradient, to_device);
  if (!placed) return {nullptr, cairo_pattern_destroy};
  if (placed->spread == Gradient::Spread::pad) keep_end_colors(placed->stops);
  return cairo_gradient(*placed);
}

Pattern pattern_for_pixels(const Gradient& gradient, const Matrix& to_device, const Rect& area) {
  const std::optional<Gradient> placed = placed_on_device(gradient, to_device);
  if (!placed) return {nullptr, cairo_pattern_destroy};
  return fits_pixman(*placed, area) ? cairo_gradient(*placed) : shaded(*placed, area);
}

}  // namespace planeflow::render
