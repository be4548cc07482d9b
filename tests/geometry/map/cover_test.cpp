// Which shapes cover a face or a point, against winding numbers summed from angles.
#include "nodes/geometry/curve/cover.hpp"

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/map/read/locate.hpp"
#include "nodes/geometry/regions/boolean.hpp"
#include "nodes/geometry/regions/visible.hpp"
#include "tests/geometry/map/support.hpp"
#include "tests/support/random.hpp"

namespace planeflow::test {
namespace {

constexpr double tolerance = 1e-3;

/// On a small lattice, with copies and reversed copies, so that most edges are shared in whole or in part.
Curves lattice_polygons(Random& random, int count) {
  Curves shapes(count);
  std::vector<Path> drawn;
  for (Shape& shape : shapes) {
    shape.rule = random.chance(0.5) ? FillRule::nonzero : FillRule::evenodd;
    for (int rings = 1 + random.below(2); rings > 0; --rings) {
      std::vector<Point> corners(3 + random.below(4));
      for (Point& p : corners) p = {1.0 * random.below(6), 1.0 * random.below(6)};
      Path ring = polyline(corners, true);
      if (!drawn.empty() && random.chance(0.3)) ring = drawn[random.below(static_cast<int>(drawn.size()))];
      shape.paths.push_back(drawn.emplace_back(random.chance(0.5) ? reversed(ring) : ring));
    }
  }
  return shapes;
}

/// Nothing for a point near an outline.
std::optional<Cover> cover_by_angles(const Curves& polygons, Point p) {
  Cover cover;
  for (std::uint32_t i = 0; i < polygons.size(); ++i) {
    double angle = 0;
    for (const Path& path : polygons[i].paths) {
      for (const Piece& side : path.pieces) {
        if (distance_to_segment(p, start(side), end(side)) < 4 * tolerance) return std::nullopt;
        angle += std::atan2(cross(start(side) - p, end(side) - p), dot(start(side) - p, end(side) - p));
      }
    }
    const long turns = std::lround(angle / (2 * pi));
    if (polygons[i].rule == FillRule::nonzero ? turns != 0 : turns % 2 != 0) cover = {std::min(cover.bottom, i), i};
  }
  return cover;
}

}  // namespace

TEST_CASE("walks over faces and over points find the shapes that cover them") {
  const int seed = GENERATE(range(0, 80));
  CAPTURE(seed);
  Random random(seed);
  const Curves shapes = lattice_polygons(random, seed % 20 == 0 ? 70 : 1 + random.below(6));
  const auto label_of = [](Cover cover) { return cover ? Label{1 + 100 * cover.bottom + cover.top} : Label::none; };
  const Subdivision map = overlay(std::make_shared<const Sources>(shapes), tolerance, 0, label_of);

  std::vector<Point> points(150);
  // Half of them level with corners, where a ray is easily miscounted.
  for (Point& p : points) p = {random.uniform(-1, 6), random.chance(0.5) ? random.below(6) : random.uniform(-1, 6)};
  const std::vector<Cover> covers = covers_at(points, shapes, tolerance);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::optional<Cover> wanted = cover_by_angles(shapes, points[i]);
    if (!wanted) continue;
    REQUIRE(covers[i] == *wanted);
    REQUIRE(map.labels[face_at(map, points[i])] == label_of(*wanted));
  }
}

TEST_CASE("copies of a curve count in its winding number") {
  const Path ring = circle({0, 0}, 10);
  const auto united_area = [](std::vector<Path> paths, FillRule rule) {
    return area(regions::unite({{std::move(paths), rule}}, tolerance));
  };
  CHECK_THAT(united_area({ring, ring}, FillRule::nonzero), near(100 * pi, 1e-9));
  CHECK_THAT(united_area({ring, ring, ring}, FillRule::evenodd), near(100 * pi, 1e-9));
  CHECK(united_area({ring, ring}, FillRule::evenodd) == 0);
  CHECK(united_area({ring, reversed(ring)}, FillRule::nonzero) == 0);
}

TEST_CASE("nested squares alternate under the even-odd rule") {
  Shape squares{{}, FillRule::evenodd};
  double wanted = 0;
  for (int i = 1; i <= 300; ++i) {
    squares.paths.push_back(rectangle(Box{{}, {}}.grown(i)));
    wanted = 4.0 * i * i - wanted;
  }
  CHECK_THAT(area(regions::unite({squares}, 0.01)), near(wanted, 1e-6));
}

TEST_CASE("long diagonal strips side by side hide nothing of each other") {
  Curves strips;
  for (double k = 2; k <= 600; k += 2)
    strips.push_back({{polyline(std::array<Point, 4>{{{0, k}, {k, 0}, {k + 1, 0}, {0, k + 1}}}, true)}});
  CHECK_THAT(length(regions::occlude(strips, strips, 0.01)), near(length(strips), 1e-6));
}

}  // namespace planeflow::test
