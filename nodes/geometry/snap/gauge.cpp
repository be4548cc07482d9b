#include "nodes/geometry/snap/gauge.hpp"

#include <limits>
#include <type_traits>

#include "nodes/geometry/curve/bezier.hpp"

namespace planeflow::geometry::snap {
namespace {

constexpr std::size_t most_points = Bezier::max_degree + 1;

constexpr auto binomials = [] {
  std::array<std::array<double, 2 * most_points>, 2 * most_points> rows{};
  for (std::size_t n = 0; n < rows.size(); ++n) {
    rows[n][0] = 1;
    for (std::size_t k = 1; k <= n; ++k) rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
  }
  return rows;
}();

void add(Range& range, double value) { range = {std::min(range.low, value), std::max(range.high, value)}; }

}  // namespace

Gauge::Gauge(const Fragment& guide, Origin origin)
    : origin_(origin == Origin::start ? guide.points.front() : guide.points.back()) {
  const Point far = ((origin == Origin::start ? guide.points.back() : guide.points.front()) - origin_).point();
  const std::size_t degree = guide.points.size() - 1;
  Point middle;
  for (std::size_t i = 0; i <= degree; ++i) middle += binomials[degree][i] * (guide.points[i] - origin_).point();
  middle = middle / static_cast<double>(std::uint64_t{1} << degree);
  const Point normal = perpendicular(dot(middle, middle) * far - dot(far, far) * middle);
  const double length = std::sqrt(dot(normal, normal));
  if (length == 0) return;
  normal_ = normal / length;
  if (degree > 1) bend_ = cross(far, middle) / length;
}

Range Gauge::widened(Range range, double reach, double margin) const {
  constexpr double rounding = 0x1p-42, diagonal = 1.5;
  const double shift = diagonal * margin + rounding * reach;
  const double change = shift * (1 + 2 * std::abs(bend_) * (reach + shift));
  return {range.low - change, range.high + change};
}

Range Gauge::bound(const Fragment& fragment, std::int64_t margin, std::size_t head, std::size_t tail) const {
  const Vec* points = fragment.points.begin();
  Range range;
  // Along the curve the function has twice its degree, and each coefficient is a mean of the polar form's values.
  const auto add_coefficients = [&](auto degree) {
    std::array<double, 2 * most_points> sums;
    std::fill_n(sums.begin(), 2 * degree + 1, 0);
    for (std::size_t i = 0; i <= degree; ++i) {
      const Point way = binomials[degree][i] * (points[i] - origin_).point();
      for (std::size_t j = 0; j <= degree; ++j) {
        sums[i + j] += binomials[degree][j] * dot(way, normal_ - bend_ * (points[j] - origin_).point());
      }
    }
    for (std::size_t k = head; k + tail <= 2 * degree; ++k) add(range, sums[k] / binomials[2 * degree][k]);
  };
  const std::size_t degree = fragment.points.size() - 1;
  if (bend_ == 0) {
    for (std::size_t i = head; i + tail <= degree; ++i) add(range, dot(normal_, (points[i] - origin_).point()));
  } else if (degree == 3) {
    add_coefficients(std::integral_constant<std::size_t, 3>());
  } else {
    add_coefficients(degree);
  }
  const Vec low = fragment.extent.min - origin_, high = fragment.extent.max - origin_;
  const std::int64_t reach = std::max(-low.x, high.x) + std::max(-low.y, high.y);
  return widened(range, static_cast<double>(reach), static_cast<double>(margin + fragment.slack));
}

Range Gauge::over(const Fragment& fragment, std::int64_t margin) const { return bound(fragment, margin, 0, 0); }

Range Gauge::over_open(const Fragment& fragment, std::int64_t margin) const {
  const bool starts = fragment.from == 0 && fragment.points.front() == origin_;
  if (starts || (fragment.to == end_time && fragment.points.back() == origin_)) {
    const Range rest = bound(fragment, margin, starts ? 1 : 0, starts ? 0 : 1);
    if (rest.low > 0) return {std::numeric_limits<double>::min(), rest.high};
    if (rest.high < 0) return {rest.low, 0};
  }
  return over(fragment, margin);
}

Range Gauge::over(const Box& box) const {
  const Point origin = origin_.point(), low = box.min - origin, high = box.max - origin;
  const auto along = [&](double normal, double from, double to) {
    const auto value = [&](double v) { return v * (normal - bend_ * v); };
    Range range{std::min(value(from), value(to)), std::max(value(from), value(to))};
    if (bend_ != 0) add(range, value(std::clamp(normal / (2 * bend_), from, to)));
    return range;
  };
  constexpr double origin_error = 1 << 8;
  const Range x = along(normal_.x, low.x, high.x), y = along(normal_.y, low.y, high.y);
  return widened({x.low + y.low, x.high + y.high}, std::max(-low.x, high.x) + std::max(-low.y, high.y), origin_error);
}

}  // namespace planeflow::geometry::snap
