// In an axis's own frame, where it runs from (0, 0) to (1, 0), the parabola is y = 4 height x (1 - x).
#include "nodes/geometry/map/insert/noding/arch.hpp"

#include <bit>

#include "nodes/geometry/core/vectorized.hpp"

namespace planeflow::geometry::map {
namespace {

/// Far more than the rounding in the frame, whose unit is under 2^31 grid units.
constexpr double arch_rounding = 1;

class AxisFrame {
 public:
  explicit AxisFrame(const Chord& axis)
      : origin_(real(axis.a)), ahead_(real(axis.vector()) / dot(real(axis.vector()), real(axis.vector()))) {}
  Point operator()(Point p) const { return {dot(ahead_, p - origin_), cross(ahead_, p - origin_)}; }

 private:
  Point origin_, ahead_;
};

/// The most that the chords are above or below the parabola, in the frame.
PLANEFLOW_VECTORIZED double stray_from_arch(std::span<const GridPoint> points, const AxisFrame& frame, double height) {
  // Doubles that are not negative are ordered as their bits are, and only integers' maxima take vector instructions.
  std::int64_t most = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Point p = frame(real(points[i - 1])), q = frame(real(points[i]));
    const double at_ends =
        std::max(std::abs(p.y - 4 * height * p.x * (1 - p.x)), std::abs(q.y - 4 * height * q.x * (1 - q.x)));
    const auto bits = std::bit_cast<std::int64_t>(at_ends + std::abs(height) * (q.x - p.x) * (q.x - p.x));
    most = bits > most ? bits : most;
  }
  return std::bit_cast<double>(most);
}

}  // namespace

Arch::Arch(std::span<const GridPoint> points) {
  const Chord axis{points.front(), points.back()};
  const AxisFrame frame(axis);
  const Point middle = frame(real(points[points.size() / 2]));
  if (!(middle.x > 0.25 && middle.x < 0.75)) return;
  height_ = static_cast<float>(middle.y / (4 * middle.x * (1 - middle.x)));
  constexpr double outward = 1 + 1e-6;  // of the float
  thickness_ = static_cast<float>(
      outward * (stray_from_arch(points, frame, height_) * norm(real(axis.vector())) + arch_rounding));
}

bool Arch::is_clear_of(const Chord& axis, const Arch& other, const Chord& other_axis, std::int32_t reach) const {
  // The other parabola is a quadratic Bézier, along which its height over this one is a quartic.
  const AxisFrame frame(axis);
  const Point from = real(other_axis.a), to = real(other_axis.b);
  const Point a = frame(from), b = frame(0.5 * (from + to) + 2.0 * other.height_ * perpendicular(to - from)),
              c = frame(to);
  const double bend = 4.0 * height_, ya = a.y - bend * a.x, yb = b.y - bend * b.x, yc = c.y - bend * c.x;
  const std::array bernstein{ya + bend * a.x * a.x, (ya + yb) / 2 + bend * a.x * b.x,
                             (ya + 4 * yb + yc + bend * (2 * a.x * c.x + 4 * b.x * b.x)) / 6,
                             (yb + yc) / 2 + bend * b.x * c.x, yc + bend * c.x * c.x};
  double least = infinity, most = -infinity;
  for (const double value : bernstein) {
    least = std::min(least, value);
    most = std::max(most, value);
  }
  // Within `aside` of this run, the height changes at most `slope` times as fast as the place.
  const double length = norm(real(axis.vector())), aside = static_cast<double>(other.thickness_) + reach;
  const double slope = 1 + std::abs(bend) * (1 + 2 * aside / length);
  return std::max(least, -most) * length > thickness_ + slope * aside;
}

}  // namespace planeflow::geometry::map
