// Maps of many curves that run side by side or through one point, where the searches take their short cuts.
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/map/insert/noding/flatten.hpp"
#include "nodes/geometry/map/insert/noding/hubs.hpp"
#include "nodes/geometry/map/read/trace.hpp"
#include "tests/geometry/map/support.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

constexpr double tolerance = 0.01;

void draw_into(Subdivision& map, const Path& path) {
  insert(map, std::make_shared<const Sources>(drawing({path})));
  require_valid(map, Effort::indexed);
}

}  // namespace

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

TEST_CASE("a circle that is drawn into a wheel halves every sector") {
  const int count = GENERATE(12, 600);
  std::vector<Path> paths{circle({0, 0}, 100)};
  for (int i = 0; i < count; ++i) paths.push_back(segment({0, 0}, 100 * direction(2 * pi * i / count)));
  Subdivision map = map_of(drawing(paths), tolerance);
  draw_into(map, circle({0, 0}, 100 / std::numbers::sqrt2));
  check_areas(map, std::vector(2 * static_cast<std::size_t>(count), 5000 * pi / count),
              200 * tolerance / std::sqrt(count));
  CHECK(counts(map)[0] == 1 + 2 * static_cast<std::size_t>(count));
}

TEST_CASE("lines that are drawn into rings, across or touching them, give the faces of drawing all at once") {
  Random random(GENERATE(range(0, seeds(20))));
  std::vector<Path> paths;
  for (int i = 1; i <= 20; ++i) paths.push_back(circle({0, 0}, 50 * i));
  Subdivision map = map_of(drawing(paths), tolerance);
  for (int i = 0; i < 4; ++i) {
    const Point way = direction(pi / 4 * i), foot = 50.0 * random.below(21) * perpendicular(way);
    draw_into(map, paths.emplace_back(segment(foot - 1010 * way, foot + 1010 * way)));
  }
  check_areas(map, sorted_areas(map_of(drawing(paths), tolerance)), 2000 * pi * tolerance);
}

}  // namespace planeflow::test
