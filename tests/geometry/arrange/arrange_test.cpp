// Exact arrangements, against closed forms and against a count that knows nothing of half-edges.
#include "nodes/geometry/arrange/arrange.hpp"

#include <set>

#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/edit/select.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/read/locate.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "nodes/geometry/map/read/trace.hpp"
#include "tests/geometry/map/support.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using namespace geometry::arrange;
using namespace geometry::edit;

Path line(Point a, Point b) { return open_path(Line{a, b}); }

Subdivision arranged(const Curves& curves, std::optional<double> tolerance = 0) {
  Subdivision map = arrange::arrange(std::make_shared<const Sources>(curves),
                                     tolerance.value_or(default_arrange_tolerance(bounds(curves))));
  require_valid(map);
  return map;
}

/// Small whole numbers: distinct crossings are then far more than 1e-6 apart, and tangents are exact in doubles.
struct Figure {
  Point p, q;
  double radius = 0;
};

std::vector<Point> crossings(const Figure& a, const Figure& b) {
  if (a.radius == 0 && b.radius == 0) {
    const double turn = cross(a.q - a.p, b.q - b.p);
    return turn == 0 ? std::vector<Point>{} : std::vector{a.p + cross(b.p - a.p, b.q - b.p) / turn * (a.q - a.p)};
  }
  if (a.radius == 0) return crossings(b, a);
  // The other figure, or the two circles' common chord, as dot(normal, x - a.p) = level.
  const Point normal = b.radius == 0 ? perpendicular(b.q - b.p) : 2 * (b.p - a.p);
  const double level =
      b.radius == 0 ? dot(normal, b.p - a.p) : dot(normal, normal) / 4 + a.radius * a.radius - b.radius * b.radius;
  const double square = dot(normal, normal), spare = a.radius * a.radius * square - level * level;
  if (square == 0 || spare < 0) return {};
  const Point foot = a.p + level / square * normal, aside = std::sqrt(spare) / square * perpendicular(normal);
  return {foot + aside, foot - aside};
}

/// Bounded faces by Euler's formula, from the distinct points on each distinct figure.
std::size_t count_faces(const std::vector<Figure>& figures) {
  std::vector<Point> points;
  std::vector<std::set<std::size_t>> on(figures.size());
  UnionFind connected(figures.size());
  for (std::uint32_t i = 0; i < figures.size(); ++i) {
    for (std::uint32_t j = 0; j < i; ++j) {
      for (const Point p : crossings(figures[i], figures[j])) {
        const std::size_t k =
            std::find_if(points.begin(), points.end(), [&](Point q) { return distance(p, q) < 1e-9; }) - points.begin();
        if (k == points.size()) points.push_back(p);
        on[i].insert(k);
        on[j].insert(k);
        connected.unite(i, j);
      }
    }
  }
  std::size_t edges_and_components = 0;
  for (std::uint32_t i = 0; i < figures.size(); ++i) {
    edges_and_components += on[i].size() + (connected.find(i) == i ? 1 : 0) - (figures[i].radius == 0 ? 1 : 0);
  }
  return edges_and_components - points.size();
}

std::vector<Figure> random_figures(Random& random) {
  std::vector<Figure> figures;
  const auto point = [&] { return Point{1.0 * random.below(7), 1.0 * random.below(7)}; };
  for (int count = 3 + random.below(10); count > 0; --count) {
    const Figure next{point(), point(), random.chance(0.3) ? 0.0 : 1.0 + random.below(5)};
    const auto repeats = [&](const Figure& f) {
      if (f.radius != next.radius) return false;
      return f.radius > 0 ? f.p == next.p : cross(f.q - f.p, next.p - f.p) == 0 && cross(f.q - f.p, next.q - f.p) == 0;
    };
    if (next.p != next.q && std::none_of(figures.begin(), figures.end(), repeats)) figures.push_back(next);
  }
  return figures;
}

Curves curves_of(const std::vector<Figure>& figures, double divisor = 1) {
  std::vector<Path> paths;
  paths.reserve(figures.size());
  for (const Figure& f : figures)
    paths.push_back(f.radius > 0 ? circle(f.p / divisor, f.radius / divisor) : line(f.p / divisor, f.q / divisor));
  return drawing(paths);
}

/// Segments, rays and arcs, with many overlaps and ends on each other.
Curves random_parts(Random& random) {
  std::vector<Path> paths;
  const auto point = [&] { return Point{1.0 * random.below(5), 1.0 * random.below(5)}; };
  while (paths.size() < 14) {
    const Point a = point(), b = point();
    const double from = pi / 2 * random.below(4),
                 sweep = pi / 2 * (1 + random.below(4)) * (random.chance(0.5) ? 1 : -1);
    if (a == b) continue;
    paths.push_back(random.chance(0.5) ? segment(a, b) : open_path(Arc::circular(a, 1 + random.below(2), from, sweep)));
  }
  return drawing(paths);
}

}  // namespace

TEST_CASE("whole-number lines and circles have the faces that counting gives") {
  const int seed = GENERATE(range(0, 150));
  CAPTURE(seed);
  Random random(seed);
  const std::vector<Figure> figures = random_figures(random);
  const Subdivision map = arranged(curves_of(figures));
  CHECK(take_census(map).faces == count_faces(figures));
  // Tenths are not exact as doubles, but they are the decimals that were typed.
  CHECK(counts(arranged(curves_of(figures, 10))) == counts(map));
  // Turned, nothing meets exactly any more, and the default tolerance has to find what was meant.
  const Subdivision turned =
      arranged(transformed(curves_of(figures), Affine::rotation(random.uniform(0, 7))), std::nullopt);
  CHECK(counts(turned) == counts(map));
  check_areas(turned, sorted_areas(map), 1e-7);
}

TEST_CASE("segments and arcs give the same map turned, and outlines with the faces' areas") {
  const int seed = GENERATE(range(0, 100));
  CAPTURE(seed);
  Random random(seed);
  const Curves parts = random_parts(random);
  Subdivision map = arranged(parts);
  const Subdivision turned = arranged(transformed(parts, Affine::rotation(random.uniform(0, 7))), std::nullopt);
  CHECK(counts(turned) == counts(map));
  check_areas(turned, sorted_areas(map), 1e-7);
  check_areas(map_of(parts, 1e-4), sorted_areas(map), 2e-3);

  map.erase(edges_near(map, std::array{Point{1.1, 2.2}, Point{3.3, 0.9}}));
  require_valid(map);
  for (const FaceId face : bounded_faces(map)) {
    CHECK(face_at(map, FaceShape(map, face).inner_point()) == face);
    CHECK_THAT(area({{trace_face(map, face)}}), near(map.topology.faces[face].area, 1e-12));
  }
}

TEST_CASE("the fifteenth digit decides whether circles meet") {
  const auto with_second_at = [](double x) {
    const Curves curves = drawing({circle({0, 0}, 1), circle({x, 0}, 1)});
    return counts(arrange::arrange(std::make_shared<const Sources>(curves), 0));
  };
  CHECK(with_second_at(1.99999999999999) == Counts{2, 4, 3, 1});
  CHECK(with_second_at(2) == Counts{1, 2, 2, 1});
  CHECK(with_second_at(2.00000000000001) == Counts{2, 2, 2, 2});
}

TEST_CASE("circles that bend the same way at a tangent are told apart") {
  const Subdivision map = arranged(
      drawing({circle({1, 0}, 1), circle({2, 0}, 2), circle({-1, 0}, 1), circle({-3, 0}, 3), line({0, 0}, {0, 1})}));
  check_areas(map, {pi, pi, 3 * pi, 8 * pi}, 1e-12);
  CHECK(counts(map) == Counts{1, 4, 4, 1});
}

TEST_CASE("unbounded edges are not counted") {
  CHECK(counts(arranged(drawing({line({0, 0}, {1, 0})}))) == Counts{0, 0, 0, 0});
  CHECK(counts(arranged(drawing({line({0, 0}, {1, 0}), line({5, 1}, {5, 2})}))) == Counts{1, 0, 0, 1});
  CHECK(counts(arranged(drawing({open_path(Line{{0, 0}, {1, 1}, true})}))) == Counts{1, 0, 0, 1});
  const Census triangle =
      take_census(arranged(drawing({line({0, 0}, {1, 0}), line({0, 0}, {0, 1}), line({3, 0}, {0, 4})})));
  CHECK_THAT(triangle.length, near(12, 1e-12));
  CHECK_THAT(triangle.area, near(6, 1e-12));
}

TEST_CASE("a face whose tip is very far away has its area") {
  const Curves lines = drawing({line({0, 0}, {0, 1}), line({0, 0}, {1, 0.75}), line({0, 1}, {1, 1.75 - 1e-14})});
  const Census census = take_census(arrange::arrange(std::make_shared<const Sources>(lines), 0));
  CHECK_THAT(census.area / 5e13, near(1, 0.05));  // the tip itself is rounded by a hundredth of the base
}

TEST_CASE("a path with rounded arc ends stays closed at tolerance 0") {
  const Arc arc = Arc::circular({0.3, 0.7}, 1.1, 0.4, 2);
  Path sector{{arc, Bezier{arc.to, arc.center}}};
  sector.close();
  check_areas(arranged(drawing({sector})), {1.1 * 1.1}, 1e-12);
}

TEST_CASE("a path's joint closes a face against its own piece, however it is turned") {
  const Curves zigzag =
      drawing({polyline(std::array{Point{0, 0}, Point{4, 0}, Point{4, 4}, Point{2, 0}, Point{0, 4}})});
  check_areas(arranged(transformed(zigzag, Affine::rotation(radians(GENERATE(range(0, 90, 5))))), std::nullopt), {4},
              1e-9);
}

TEST_CASE("the circles of a rosette meet in one vertex") {
  constexpr std::size_t count = 41;
  std::vector<Path> petals;
  petals.reserve(count);
  for (std::size_t i = 0; i < count; ++i)
    petals.push_back(circle(direction(2 * pi * static_cast<double>(i) / count), 1));
  CHECK(take_census(arranged(drawing(petals), std::nullopt)).vertices == 1 + count * (count - 1) / 2);
}

TEST_CASE("a fine polyline survives a coarse tolerance") {
  std::vector<Point> corners;
  corners.reserve(400);
  for (int i = 0; i < 400; ++i) corners.push_back(10 * direction(2 * pi * i / 400));
  check_areas(arrange::arrange(std::make_shared<const Sources>(drawing({polyline(corners, true)})), 0.2), {100 * pi},
              0.2 * 20 * pi);
}

TEST_CASE("other curves are sent to insert") {
  CHECK_THROWS_WITH(arranged(drawing({open_path(Bezier{{0, 0}, {1, 2}, {3, 0}})})), mentions("`insert`"));
}

TEST_CASE("fans of segments make the map that flattening makes, also when rounding has moved them") {
  const int seed = GENERATE(range(0, seeds(12)));
  CAPTURE(seed);
  Random random(seed);
  const auto point = [&] { return Point{random.below(9) - 4.0, random.below(9) - 4.0}; };
  const std::array hubs{point(), point()};
  std::vector<Path> paths;
  while (paths.size() < 45) {
    const Point from = paths.size() < 40 ? hubs[paths.size() % 2] : point(), to = point();
    if (from != to) paths.push_back(random.chance(0.5) ? segment(from, to) : segment(to, from));
  }
  const Subdivision flat = map_of(drawing(paths), 1e-6);
  check_areas(arranged(drawing(paths)), sorted_areas(flat), 1e-5);
  const Subdivision turned = arranged(transformed(drawing(paths), Affine::rotation(random.uniform(0, 1))), {});
  check_areas(turned, sorted_areas(flat), 1e-5);
  CHECK(take_census(turned).components == take_census(flat).components);
}

TEST_CASE("dozens of lines through one point have the faces that counting gives") {
  const int seed = GENERATE(range(0, seeds(12)));
  CAPTURE(seed);
  Random random(seed);
  std::vector<Figure> figures = random_figures(random);
  std::erase_if(figures, [](const Figure& f) { return f.radius == 0 && cross(f.q - f.p, Point{1, 1} - 3 * f.p) == 0; });
  // Through (1/3, 1/3), which no double is.
  for (int i = -20; i < 20; ++i) figures.push_back({{1.0 * i, -3}, {1.0 - 2 * i, 7}});
  const Subdivision map = arranged(curves_of(figures));
  CHECK(take_census(map).faces == count_faces(figures));
  CHECK(counts(arranged(transformed(curves_of(figures), Affine::rotation(random.uniform(0, 7))), {})) == counts(map));
}

TEST_CASE("segments that end in a point or pass through it make the map that flattening makes") {
  const int seed = GENERATE(range(0, seeds(12)));
  CAPTURE(seed);
  Random random(seed);
  const auto point = [&] { return Point{random.below(9) - 4.0, random.below(9) - 4.0}; };
  const Point hub = point();
  std::vector<Path> paths{circle(hub + Point{0, 2}, 2)};
  while (paths.size() < 70) {
    const Point to = point(), from = random.chance(0.9) ? hub - seed % 3 * random.below(2) * (to - hub) : point();
    if (from == to || to == hub) continue;
    paths.push_back(random.chance(0.9) ? segment(from, to) : polyline(std::array{to, from, from + Point{1, 0}}));
  }
  const Subdivision map = arranged(drawing(paths));
  check_areas(map, sorted_areas(map_of(drawing(paths), 1e-6)), 1e-5);
  // Each end has noise of its own.
  for (Path& path : std::span(paths).subspan(1)) {
    const Point noise{random.uniform(-1e-12, 1e-12), random.uniform(-1e-12, 1e-12)};
    path = transformed(path, Affine::translation(noise));
  }
  const Subdivision noisy = arranged(transformed(drawing(paths), Affine::rotation(random.uniform(0, 1))), {});
  CHECK(take_census(noisy).faces == take_census(map).faces);
  check_areas(noisy, sorted_areas(map), 1e-7);
}

TEST_CASE("spokes from the double that is nearest to a hub are not in it") {
  std::vector<Path> paths{segment({0, 0}, {1, 1})};
  for (int i = -15; i < 15; ++i) paths.push_back(segment({1.0 * i, -3}, {1.0 - 2 * i, 7}));  // through (1/3, 1/3)
  for (int i = 0; i < 4; ++i) paths.push_back(segment({1.0 / 3, 1.0 / 3}, {99, 1.0 + i}));
  // From crossing every pair in fractions.
  CHECK(counts(arrange::arrange(std::make_shared<const Sources>(drawing(paths)), 0)) == Counts{136, 203, 68, 1});
}

TEST_CASE("ten thousand diameters, too many to cross in pairs, meet in one vertex") {
  constexpr std::size_t count = 10'000;
  const bool is_whole = GENERATE(false, true);
  const Point hub{3.3, -0.7};
  std::vector<Path> paths{circle(hub, 1)};
  for (std::size_t i = 0; i < count; ++i) {
    const Point way = direction(pi * static_cast<double>(i) / count);
    paths.push_back(is_whole ? line(hub - 2 * way, hub + 3 * way) : segment(hub - 2 * way, hub + 3 * way));
  }
  const Census census = take_census(arrange::arrange(std::make_shared<const Sources>(drawing(paths)), 1e-9));
  CHECK(census.vertices == 1 + (is_whole ? 2 : 4) * count);
  CHECK(census.faces == 2 * count);
  CHECK_THAT(census.area, near(pi, 1e-9));
}

TEST_CASE("ten thousand copies make the map that one does") {
  std::vector<Path> paths;
  for (int i = 0; i < 10'000; ++i) paths.insert(paths.end(), {circle({0, 0}, 1), segment({-2, 0}, {2, 0})});
  check_areas(arranged(drawing(paths)), {pi / 2, pi / 2}, 1e-12);
}

TEST_CASE("rings lie each in the next, and those that touch meet") {
  std::vector<Path> paths{circle({0.5, 0}, 100.5)};
  for (int i = 1; i <= 200; ++i) paths.push_back(circle({0, 0}, i));
  const Subdivision map = arranged(drawing(paths));
  CHECK(take_census(map).components == 199);
  CHECK(take_census(map).faces == 201);
  CHECK_THAT(sorted_areas(map).back(), near(399 * pi, 1e-9));
}

TEST_CASE("nested diamonds, whose corners are all level, lie each in the next") {
  std::vector<Path> paths;
  std::vector<double> areas;
  for (int i = 1; i <= 200; ++i) {
    const double r = i;
    paths.push_back(polyline(std::vector<Point>{{r, 0}, {0, r}, {-r, 0}, {0, -r}}, true));
    areas.push_back(4 * r - 2);
  }
  check_areas(arranged(drawing(paths)), areas, 1e-9);
  check_areas(map_of(drawing(paths), 0.01), areas, 1e-9);
}

TEST_CASE("a segment whose end is welded to a point beyond it is still one piece") {
  const double beyond = 0.1 + 0.2;
  const std::vector<Point> rest = GENERATE(std::vector<Point>{}, std::vector<Point>{{0, 1}});
  std::vector<Point> corners{{0, 0}, {0.3, 0}};
  corners.insert(corners.end(), rest.begin(), rest.end());
  const Subdivision map = arranged(drawing({segment({beyond, 0}, {beyond, 1}), polyline(corners, false)}), {});
  std::size_t pieces = 0;
  for (const Shape& shape : trace_edges(map, Ink::stroked).curves) {
    for (const Path& path : shape.paths) pieces += path.pieces.size();
  }
  CHECK(pieces == corners.size());
}

}  // namespace planeflow::test
