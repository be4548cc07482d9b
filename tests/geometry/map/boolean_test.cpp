// Booleans of whole outlines, against the winding numbers of points and against closed forms.
#include "nodes/geometry/regions/boolean.hpp"

#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/map/insert/noding/border.hpp"
#include "nodes/geometry/map/insert/noding/flatten.hpp"
#include "nodes/geometry/map/insert/noding/hubs.hpp"
#include "nodes/geometry/map/read/trace.hpp"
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

TEST_CASE("many diameters that pass nearly through one point make equal sectors") {
  constexpr int count = 300;
  const double miss = GENERATE(0.0, tolerance / 20);
  Random random(1);
  std::vector<Path> paths{{{Arc::circular({3, 4}, 50, 0)}, true}};
  for (int i = 0; i < count; ++i) {
    const Point way = direction(pi * i / count),
                middle = Point{3, 4} + random.uniform(-miss, miss) * perpendicular(way);
    paths.push_back(segment(middle - random.uniform(51, 60) * way, middle + random.uniform(51, 60) * way));
  }
  const Subdivision map = map_of(drawing(paths), tolerance);
  check_areas(map, std::vector<double>(std::size_t{2} * count, 2500 * pi / (2 * count)), 50 * tolerance);
  CHECK(take_census(map).vertices == 4 * count + 1);
  for (const Shape& shape : trace_edges(map, Ink::stroked).curves) {
    for (const Path& path : shape.paths) CHECK(length(path) >= 102);
  }
}

TEST_CASE("segments that pass through one point are cut there, and no others") {
  std::vector<Path> paths{segment({-40, 1}, {40, 1})};
  for (int i = 0; i < 200; ++i) paths.push_back(segment(-50 * direction(i / 64.0), 40 * direction(i / 64.0)));
  const Sources sources(drawing(paths));
  const Grid grid = grid_for(sources, tolerance);
  Polylines polylines = flatten_to_grid(sources.pieces(), 0, grid, tolerance, Joints::all_stop);
  make_hubs(polylines, sources.pieces(), 0, 16);
  CHECK(polylines.list.size() == 401);
  for (const Polyline& polyline : polylines.list) {
    for (const std::uint32_t i : {polyline.first, polyline.last}) {
      const Point wanted = point_at(*sources.pieces()[polyline.source.index].piece, polylines.parameters[i]);
      CHECK(distance(grid.point(polylines.points[i]), wanted) < 4 * grid.unit);
    }
  }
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

TEST_CASE("a bundle of curves within the reach of each other is crossed as one") {
  std::vector<Path> paths;
  paths.reserve(13);
  for (int i = 0; i < 12; ++i) paths.push_back({{Arc::circular({0, 0}, 10 + tolerance * i / 100, i)}, true});
  paths.push_back(segment({-11, 0}, {11, 0}));
  check_areas(map_of(drawing(paths), tolerance), {50 * pi, 50 * pi}, tolerance * 52);
}

TEST_CASE("among rings around one centre, those that touch or nearly close still do") {
  std::vector<Path> paths;
  std::vector<double> areas;
  for (int i = 1; i <= 20; ++i) {
    paths.push_back(circle({0, 0}, 100 + i));
    areas.push_back(pi * (i == 1 ? 101 * 101 : 199 + 2 * i));
  }
  paths.push_back(circle({0, 0}, 110 + tolerance / 10));
  paths.push_back({{Arc::circular({0, 0}, 121, 1, 2 * pi - tolerance / 1000)}});
  areas.push_back(pi * 241);
  paths.push_back(circle({1, 0}, 122));
  areas.push_back(pi * 243);
  std::ranges::sort(areas);
  const Subdivision map = map_of(drawing(paths), tolerance);
  check_areas(map, areas, 5);
  CHECK(counts(map)[3] == 21);
}

TEST_CASE("long curves side by side meet just where they touch") {
  std::vector<Path> paths;
  paths.reserve(31);
  for (int i = 0; i < 30; ++i)
    paths.push_back({{Arc::elliptic({0, 0}, {2000.0 + i, 0}, {0, 1500.0 + i}, 0.1 * i, 2 * pi)}, true});
  CHECK(counts(map_of(drawing(paths), tolerance))[3] == 30);
  paths.push_back({{Arc::elliptic({0, 0}, {2029, 0}, {0, 1540}, 1, 2 * pi)}, true});
  const Counts touching = counts(map_of(drawing(paths), tolerance));
  CHECK(touching[2] == 32);
  CHECK(touching[3] == 30);
}

}  // namespace planeflow::test
