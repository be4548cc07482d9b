#include "nodes/geometry/regions/hatch.hpp"

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/map/stretch.hpp"

namespace planeflow::geometry::regions {

using map::Stretch;

std::vector<Path> hatch(std::span<const Path> outline, double spacing, double angle, double tolerance) {
  // In a frame where the strokes are level, and row k lies at y = k.
  const Affine to_rows = Affine::translation({0, -0.5}) * Affine::scaling(1, 1 / spacing) * Affine::rotation(-angle);
  const Affine from_rows = Affine::rotation(angle) * Affine::scaling(1, spacing) * Affine::translation({0, 0.5});
  std::vector<Stretch> chords;
  double count = 0;
  for (const Path& path : outline) {
    const std::vector<Point> corners = flatten(path, tolerance / 4);
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Stretch& chord =
          chords.emplace_back(Stretch{to_rows(corners[i]), to_rows(corners[(i + 1) % corners.size()])});
      count += std::abs(std::ceil(chord.a.y) - std::ceil(chord.b.y));
      check_count(count, "strokes", "use a larger spacing");
      if (std::abs(chord.a.y) > 0x1p52) throw Error("the spacing is too small for a region this far from the origin");
    }
  }

  std::vector<std::pair<std::int64_t, double>> crossings;  // row, x
  crossings.reserve(static_cast<std::size_t>(count));
  for (const Stretch& chord : chords) {
    const Box box = chord.bounds();
    for (auto row = static_cast<std::int64_t>(std::ceil(box.min.y)); static_cast<double>(row) < box.max.y; ++row) {
      crossings.emplace_back(row, (row % 2 == 0 ? 1 : -1) * chord.x_at(static_cast<double>(row)));
    }
  }
  std::sort(crossings.begin(), crossings.end());

  std::vector<Path> strokes;
  for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
    const auto point = [&](std::size_t k) {
      const auto [row, x] = crossings[k];
      return from_rows({row % 2 == 0 ? x : -x, static_cast<double>(row)});
    };
    if (crossings[i + 1].second - crossings[i].second > tolerance)
      strokes.push_back(polyline(std::array{point(i), point(i + 1)}));
  }
  return strokes;
}

}  // namespace planeflow::geometry::regions
