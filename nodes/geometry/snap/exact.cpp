#include "nodes/geometry/snap/exact.hpp"

#include <boost/multiprecision/cpp_int.hpp>

namespace planeflow::geometry::snap {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// Of a number that is not negative.
Integer widened(Wide n) { return (Integer(static_cast<std::uint64_t>(n >> 64)) << 64) + static_cast<std::uint64_t>(n); }

}  // namespace

Pixel exact_pixel(const Fragment& fragment, std::size_t i) {
  const auto coordinate = [&](std::int64_t Vec::* axis) {
    std::vector<Integer> row;
    for (const Vec p : fragment.urcurve->points) row.emplace_back(p.*axis);
    const std::size_t degree = row.size() - 1;
    for (std::size_t level = 0; level < degree; ++level) {
      const Time t = level < i ? fragment.to : fragment.from;
      for (std::size_t k = 0; k + level < degree; ++k) row[k] = row[k] * (end_time - t) + row[k + 1] * t;
    }
    return static_cast<std::int32_t>(row.front() >> (degree * time_bits + fragment.urcurve->pixels.bits));
  };
  return {coordinate(&Vec::x), coordinate(&Vec::y)};
}

Pixel exact_pixel(Vec a, Vec b, Wide share, Wide whole, Pixels pixels) {
  const auto coordinate = [&](std::int64_t from, std::int64_t to) {
    return static_cast<std::int64_t>((widened(whole - share) * from + widened(share) * to) / widened(whole));
  };
  return pixels.at({coordinate(a.x, b.x), coordinate(a.y, b.y)});
}

}  // namespace planeflow::geometry::snap
