// Booleans of whole outlines, against the winding numbers of points and against closed forms.
#include "nodes/geometry/regions/boolean.hpp"

#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/map/insert/noding/border.hpp"
#include "nodes/geometry/map/insert/noding/flatten.hpp"
#include "tests/geometry/map/support.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using namespace geometry::regions;

constexpr double tolerance = 0.01;

/// Corners on a lattice of this many steps across 100, or anywhere if it has none; a few sides are cubics.
Path random_outline(Random& random, int corners, int steps, double curved) {
  const auto coordinate = [&] { return steps > 0 ? 100.0 / steps * random.below(steps + 1) : random.uniform(0, 100); };
  const auto point = [&] { return Point{coordinate(), coordinate()}; };
  Path path;
  for (Point pen = point(); std::ssize(path.pieces) < corners; pen = end(path.pieces.back()))
    path.pieces.emplace_back(random.chance(curved) ? Bezier{pen, point(), point(), point()} : Bezier{pen, point()});
  path.close();
  return path;
}

bool is_kept(BooleanMode mode, bool a, bool b) {
  return mode == BooleanMode::either       ? a || b
         : mode == BooleanMode::both       ? a && b
         : mode == BooleanMode::first_only ? a && !b
                                           : a != b;
}

void check_boolean(const Curves& a, const Curves& b, BooleanMode mode, Random& random) {
  const Curves result = combine(a, b, mode, tolerance);
  Curves both = a;
  both.insert(both.end(), b.begin(), b.end());
  const Proximity outlines(both, 1e-6);
  double gap = 0, stray = 0;
  for (const Shape& shape : result) {
    for (const Path& path : shape.paths) {
      Point pen = end(path.pieces.back());
      for (const Piece& piece : path.pieces) {
        gap = std::max(gap, distance(std::exchange(pen, end(piece)), start(piece)));
        stray = std::max(stray, outlines.nearest(point_at(piece, 0.4)).distance);
      }
    }
  }
  CHECK(gap == 0);
  CHECK(stray <= 2 * tolerance);
  const Interior in_a(a, 1e-3), in_b(b, 1e-3), in_result(result, 1e-3);
  int wrong = 0;
  for (int i = 0; i < 1500; ++i) {
    const Point p{random.uniform(0, 100), random.uniform(0, 100)};
    if (!outlines.is_within(p, 4 * tolerance))
      wrong += in_result.contains(p) != is_kept(mode, in_a.contains(p), in_b.contains(p)) ? 1 : 0;
  }
  CHECK(wrong == 0);
}

std::size_t piece_count(const Curves& curves) {
  std::size_t count = 0;
  for (const Path& path : curves.at(0).paths) count += path.pieces.size();
  return count;
}

}  // namespace

TEST_CASE("booleans of tangles hold the points that their windings say") {
  const int seed = GENERATE(range(0, seeds(16)));
  CAPTURE(seed);
  Random random(seed);
  const int steps = std::array{0, 200, 25, 8}[seed % 4];
  const auto outline = [&] { return random_outline(random, 150, steps, seed % 3 == 0 ? 0.005 : 0); };
  Curves a = drawing({outline(), outline()});
  Curves b = drawing({outline()});
  if (random.chance(0.3)) b.push_back({{reversed(a[0].paths[0])}});
  if (random.chance(0.3)) a.push_back({{random_outline(random, 4, steps, 0)}, FillRule::evenodd});
  check_boolean(a, b, static_cast<BooleanMode>(random.below(4)), random);
}

TEST_CASE("a tangle is cut to a border that has the area of its region") {
  Random random(GENERATE(1, 2, 3));
  const Sources sources(drawing({random_outline(random, 600, GENERATE(0, 400), 0)}));
  const Grid grid = grid_for(sources, tolerance);
  const Polylines outlines = flatten_to_grid(sources.pieces(), 0, grid, tolerance, Joints::shared_stop);
  const std::optional<Polylines> border = cut_to_border(outlines, sources, {}, [](Cover) { return true; }, 0);
  REQUIRE(border);
  double enclosed = 0;
  for (const Polyline& part : border.value().list) {
    for (std::uint32_t i = part.first; i < part.last; ++i)
      enclosed +=
          part.weight * cross(grid.point(border.value().points[i]), grid.point(border.value().points[i + 1])) / 2;
  }
  // Rows of a scan: on each, the sides in order of x add up to the winding.
  constexpr int rows = 4000;
  double scanned = 0;
  for (int row = 0; row < rows; ++row) {
    const double y = (row + 0.37) * 100 / rows;
    std::vector<std::pair<double, int>> sides;
    for (const Source& source : sources.pieces()) {
      const Point p = start(*source.piece), q = end(*source.piece);
      if ((p.y < y) != (q.y < y)) sides.emplace_back(p.x + (y - p.y) / (q.y - p.y) * (q.x - p.x), p.y < q.y ? 1 : -1);
    }
    std::ranges::sort(sides);
    int winding = 0;
    for (std::size_t i = 0; i + 1 < sides.size(); ++i) {
      winding += sides[i].second;
      if (winding != 0) scanned += (sides[i + 1].first - sides[i].first) * 100 / rows;
    }
  }
  CHECK_THAT(enclosed, near(scanned, 3));
}

TEST_CASE("booleans of outlines with many joints hold the points that their windings say") {
  const int seed = GENERATE(range(0, seeds(40)));
  CAPTURE(seed);
  Random random(seed);
  const auto outline = [&] {
    return random_outline(random, 3 + random.below(12), std::array{0, 4, 10}[seed % 3], 0.4);
  };
  Curves a = drawing({outline(), outline()});
  // Corners that lie on the other operand's sides, and sides that run along them.
  std::vector<Point> corners;
  for (const Piece& piece : a[0].paths[0].pieces)
    corners.insert(corners.end(), {point_at(piece, 0.25), point_at(piece, random.chance(0.5) ? 0.5 : 1)});
  check_boolean(a, drawing({outline(), polyline(corners, true)}), static_cast<BooleanMode>(seed % 4), random);
}

TEST_CASE("an outline that meets nothing comes out piece for piece, either way round") {
  Path wavy;
  const auto at = [](double step, double radius) { return radius * direction(step * 2 * pi / 100); };
  for (int i = 0; i < 100; ++i) {
    const Point from = at(i, 50), to = at((i + 1) % 100, 50);
    wavy.pieces.emplace_back(i % 3 == 0 ? Bezier{from, to} : Bezier{from, at(i + 0.5, 51), to});
  }
  wavy.close();
  for (const Path& path : {wavy, reversed(wavy)}) {
    const std::vector<Piece> pieces = unite(as_curves(path), tolerance).at(0).paths.at(0).pieces;
    CHECK(std::ranges::is_permutation(pieces, wavy.pieces));
  }
  // The square's two sides cut the outline at two of its joints, which leaves a quarter of its pieces.
  const Curves quarter =
      combine(as_curves(wavy), as_curves(rectangle({{0, 0}, {60, 60}})), BooleanMode::both, tolerance);
  CHECK(piece_count(quarter) == 25 + 2);
}

TEST_CASE("an outline that passes through one point again and again keeps every wedge") {
  const int diameters = 2 * GENERATE(range(1, 12)) + 1;
  CAPTURE(diameters);
  std::vector<Point> corners;
  for (int i = 0; i < diameters; ++i) {
    const Point tip = (i % 2 == 0 ? -10 : 10) * direction(pi * i / diameters);
    corners.insert(corners.end(), {tip, -tip});
  }
  const Curves rest = combine(as_curves(rectangle({{-500, -500}, {500, 500}})), as_curves(polyline(corners, true)),
                              BooleanMode::first_only, 0.1);
  CHECK_THAT(area(rest), near(1e6 - diameters * 50 * std::sin(pi / diameters), 1e-6));
}

TEST_CASE("outlines that start with the same piece are united") {
  const auto outline = [](std::initializer_list<Point> corners) {
    Path path = open_path(Bezier{{0, 0}, {5, -3}, {10, 0}});
    for (const Point corner : corners) path.pieces.emplace_back(Bezier{end(path.pieces.back()), corner});
    path.close();
    return path;
  };
  CHECK_THAT(area(unite(drawing({outline({{10, 10}, {0, 10}}), outline({{5, 5}})}), tolerance)), near(110, 1e-9));
}

}  // namespace planeflow::test
