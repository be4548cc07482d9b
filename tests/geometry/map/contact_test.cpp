// What a map promises about curves that touch and overlap, and the exact pieces that it is built from.
#include <boost/multiprecision/cpp_int.hpp>

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/edit/redraw.hpp"
#include "nodes/geometry/edit/select.hpp"
#include "nodes/geometry/map/insert/noding/forward_differences.hpp"
#include "nodes/geometry/map/read/locate.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "tests/geometry/map/support.hpp"
#include "tests/support/random.hpp"

namespace planeflow::test {
namespace {

using namespace geometry::edit;

const Bezier wave{{0, 0}, {20, 150}, {210, 110}, {260, 0}};

/// Whether some point of the chord, at steps that meet every pixel boundary and what lies between, rounds to `p`.
bool passes_by_stepping(const Chord& chord, GridPoint p) {
  const GridPoint v = chord.vector();
  const int steps = 4 * std::max(1, std::abs(v.x)) * std::max(1, std::abs(v.y));
  const auto pixel = [&](int from, int delta, int i) {
    return static_cast<int>(std::floor((2.0 * (from * steps + delta * i) + steps) / (2.0 * steps)));
  };
  for (int i = 0; i <= steps; ++i) {
    if (GridPoint{pixel(chord.a.x, v.x, i), pixel(chord.a.y, v.y, i)} == p) return true;
  }
  return false;
}

/// A coordinate of the curve at i / 2^depth, rounded, by de Casteljau's scheme in whole numbers.
std::int32_t exact_coordinate(const Bezier& curve, double Point::* axis, std::int64_t i, int depth) {
  using Big = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
  std::vector<Big> row;
  for (const Point p : curve.points()) row.emplace_back(static_cast<std::int64_t>(p.*axis));
  for (; row.size() > 1; row.pop_back()) {
    for (std::size_t k = 0; k + 1 < row.size(); ++k)
      row[k] = row[k] * ((std::int64_t{1} << depth) - i) + row[k + 1] * i;
  }
  const Big scale = Big{1} << depth * curve.degree();
  return static_cast<std::int32_t>((2 * row[0] + scale) / (2 * scale));
}

}  // namespace

TEST_CASE("a chord passes just the half-open pixels that it has a point in") {
  Random random(1);
  const auto point = [&] { return GridPoint{random.below(9) - 4, random.below(9) - 4}; };
  for (int i = 0; i < 20000; ++i) {
    const Chord chord{point(), point()};
    const GridPoint p = point();
    if (chord.a != chord.b) REQUIRE(chord.passes(p) == passes_by_stepping(chord, p));
  }
}

TEST_CASE("a crossing on a pixel's corner rounds up, however long the chords") {
  const std::int32_t far = GENERATE(1, 1000, Grid::limit - 2);
  CHECK(rounded_crossing({{-far, -far}, {far, far}}, {{-far, far + 1}, {far + 1, -far}}) == GridPoint{1, 1});
  CHECK(rounded_crossing({{far, far}, {-far, -far}}, {{-far - 1, far}, {far, -far - 1}}) == GridPoint{0, 0});
}

TEST_CASE("forward differencing is exact at every degree, and within the tolerance") {
  const int degree = GENERATE(2, 3, 5, 9, 32);
  Random random(degree);
  std::vector<Point> controls(degree + 1);
  for (Point& p : controls) p = {1.0 * random.below(1 << 24), 1.0 * random.below(1 << 24)};
  const Bezier curve(controls);
  constexpr int tolerance = 2000;
  const Stepping stepping(curve, tolerance);
  Polylines polylines;
  polylines.resize(static_cast<std::size_t>(stepping.chord_count()) + 1);
  PolylineWriter out(polylines, 0);
  write_steps(curve, stepping, Grid{}, out);
  REQUIRE(polylines.parameters[out.last()] == 1);
  for (std::uint32_t i = 0; i < out.last(); i += 3) {
    constexpr int depth = 20;
    const auto step = static_cast<std::int64_t>(std::ldexp(polylines.parameters[i], depth));
    REQUIRE(polylines.points[i] == GridPoint{exact_coordinate(curve, &Point::x, step, depth),
                                             exact_coordinate(curve, &Point::y, step, depth)});
    REQUIRE(polylines.chord(i).is_within(
        Grid{}.round(curve.at((polylines.parameters[i] + polylines.parameters[i + 1]) / 2)), tolerance + 2));
  }
}

TEST_CASE("hundreds of spokes are one vertex, and those that end on another still join it") {
  constexpr int count = 400;
  std::vector<Path> paths{circle({0, 0}, 100)};
  for (int i = 0; i < count; ++i) {
    const Point way = direction(2 * pi * i / count);
    paths.push_back(i % 2 == 0 ? segment({0, 0}, 110 * way) : segment(110 * way, {0, 0}));
    if (i % 4 == 0) paths.push_back(segment({0, 0}, 50 * way + 0.002 * perpendicular(way)));
  }
  const Subdivision map = map_of(drawing(paths), 0.01);
  check_areas(map, std::vector(count, 1e4 * pi / count), 0.2);
  CHECK_THAT(take_census(map).length, near(200 * pi + 110 * count, 0.1));
  CHECK(counts(map)[0] == 1 + 2 * count + count / 4);
}

TEST_CASE("a curve that crosses a long edge leaves most of that edge alone") {
  Subdivision map = map_of(drawing({circle({0, 0}, 5000)}), 0.01);
  CHECK(counts(map) == Counts{1, 1, 1, 1});
  insert(map, std::make_shared<const Sources>(drawing({segment({-6000, 1}, {6000, -1})})));
  require_valid(map, Effort::indexed);
  CHECK(counts(map) == Counts{4, 5, 2, 1});
  CHECK(map.sheets.back()->grid_points.size() < map.sheets.front()->grid_points.size() / 10);
}

TEST_CASE("a circle in a triangle touches all three sides, at any scale and anywhere") {
  const auto [scale, shift] = GENERATE(table<double, double>({{1, 0}, {1e-9, 0}, {1e12, 0}, {1, 3e8}}));
  const Curves art =
      drawing({polyline(std::array{Point{0, 0}, Point{40, 0}, Point{0, 30}}, true), circle({10, 10}, 10)});
  const Affine place =
      Affine::translation({shift, -shift}) * Affine::rotation(GENERATE(0, 0.3, 2)) * Affine::scaling(scale, scale);
  // A corner is a kite of two tangents, less a sector.
  const auto corner = [&, scale = scale](double tangent) {
    return (10 * tangent - 100 * std::atan(tangent / 10)) * scale * scale;
  };
  check_areas(map_of(transformed(art, place)), {corner(10), corner(20), corner(30), 100 * pi * scale * scale},
              0.05 * scale * scale);
}

TEST_CASE("ends on a curve close faces, drawn with it or after it") {
  Random random(GENERATE(1, 2, 3));
  const Curves arch = drawing({open_path(wave), segment(wave.start(), wave.end())});
  Curves all = arch;
  Subdivision stepwise = map_of(arch);
  for (int i = 1; i <= 30; ++i) {
    const Point top = wave.at((i + random.uniform(0, 0.5)) / 32);
    all.push_back({{segment({top.x, 0}, top)}});
    insert(stepwise, std::make_shared<const Sources>(Curves{all.back()}));
  }
  CHECK(counts(map_of(all)) == Counts{62, 92, 31, 1});
  CHECK(counts(stepwise) == Counts{62, 92, 31, 1});
}

TEST_CASE("parts and copies of a curve share its edges") {
  const Subdivision map = map_of(drawing({open_path(wave), open_path(wave.part(0.21, 0.77)),
                                          open_path(wave.part(0.95, 0.4)), open_path(wave.part(1, 0))}));
  CHECK(counts(map) == Counts{6, 5, 0, 1});
  CHECK_THAT(take_census(map).length, near(length(wave), 0.01));
}

TEST_CASE("many lines through one point make one vertex") {
  std::vector<Path> spokes;
  spokes.reserve(60);
  for (int i = 0; i < 60; ++i)
    spokes.push_back(segment(Point{1, 2} - 7 * direction(pi * i / 60), Point{1, 2} + 9 * direction(pi * i / 60)));
  CHECK(counts(map_of(drawing(spokes))) == Counts{121, 120, 0, 1});
}

TEST_CASE("circles that touch from inside leave no slivers") {
  Random random(GENERATE(range(0, 30)));
  const double offset = random.uniform(0.3, 5);
  const Subdivision map =
      map_of(drawing({circle({0, 0}, 30), circle(offset * direction(random.uniform(0, 7)), 30 - offset)}), 0.01);
  CHECK(take_census(map).faces == 2);
  CHECK(take_census(map).components == 1);
}

TEST_CASE("a face four tolerances wide is kept, and one of half a tolerance is a line") {
  CHECK(take_census(map_of(drawing({rectangle({{0, 0}, {100, 0.041}})}), 0.01)).faces == 1);
  for (const double width : {0.003, 0.007, 0.011}) {
    const Census thin = take_census(map_of(drawing({rectangle({{0, 0}, {100, width}})}), 0.01));
    CHECK(thin.faces == 0);
    CHECK_THAT(thin.length, near(100, 0.05));
  }
}

TEST_CASE("a path's own joints are no vertices, and a curve of no length is nothing") {
  CHECK(counts(map_of(drawing({rectangle({{0, 0}, {4, 3}})}))) == Counts{1, 1, 1, 1});
  CHECK(counts(map_of(drawing({polyline(std::array{Point{0, 0}, Point{1, 0}, Point{1, 1}})}))) == Counts{2, 1, 0, 1});
  CHECK(counts(map_of(drawing({segment({0, 0}, {1, 0}), segment({1, 0}, {1, 1})}))) == Counts{3, 2, 0, 1});
  CHECK(counts(map_of(drawing({segment({5, 5}, {5, 5}), open_path(Bezier{{1, 1}, {1, 1}, {1, 1}, {1, 1}})}))) ==
        Counts{0, 0, 0, 0});
}

TEST_CASE("a ring of steps far below the tolerance is one loop") {
  std::vector<Point> corners;
  corners.reserve(20000);
  for (int i = 0; i < 20000; ++i) corners.push_back(10 * direction(2 * pi * i / 20000));
  const Subdivision map = map_of(drawing({polyline(corners, true)}), 0.05);
  CHECK(counts(map) == Counts{1, 1, 1, 1});
  check_areas(map, {100 * pi}, 0.05 * 20 * pi);
}

TEST_CASE("lines enclose faces far outside their own points") {
  const Subdivision map = map_of(
      drawing({open_path(Line{{0, 0}, {1, 0}}), open_path(Line{{0, 0}, {0, 1}}), open_path(Line{{0, 1}, {1, 0.9}})}));
  CHECK(counts(map) == Counts{3, 3, 1, 1});
  check_areas(map, {5}, 1e-3);
  const Curves edges = trace_edges(map, Ink::stroked).curves;
  CHECK(std::all_of(edges.begin(), edges.end(),
                    [](const Shape& shape) { return std::holds_alternative<Line>(shape.paths[0].pieces[0]); }));
}

TEST_CASE("outlines are parts of the source curves that meet at their true crossings") {
  const Subdivision map = map_of(drawing({circle({0, 0}, 5), circle({6, 0}, 5)}));
  const Path lens = trace_face(map, face_at(map, {3, 0})).at(0);
  for (const Piece& piece : lens.pieces) CHECK_THAT(std::get<Arc>(piece).radius(), near(5, 1e-9));
  CHECK_THAT(signed_area(lens), near(50 * std::acos(0.6) - 24, 1e-9));
  CHECK(std::get<Bezier>(trace_edges(map_of(drawing({open_path(wave), segment({90, 0}, {90, 200})})), Ink::stroked)
                             .curves[0]
                             .paths[0]
                             .pieces.at(0)) == wave);
}

TEST_CASE("a curve off the grid moves the map to a new one, with its labels and erasures") {
  Subdivision map =
      map_of(drawing({rectangle({{0, 0}, {2, 1}}), segment({0.5, 0}, {0.5, 1}), segment({1, 0}, {1, 1})}), 0.01);
  map.erase(edges_near(map, std::array{Point{1, 0.5}}));
  map.labels.set(face_at(map, {1.5, 0.5}), Label{7});
  draw(map, std::make_shared<const Sources>(drawing({circle({1e5, 0}, 1)})), 0);
  require_valid(map);
  check_areas(map, {0.5, 1.5, pi}, 0.03);
  CHECK(map.labels[face_at(map, {0.7, 0.5})] == Label{7});
  CHECK(map.labels[face_at(map, {0.2, 0.5})] == Label::none);
}

TEST_CASE("a map that is built anew from its edges keeps the faces at its tangents") {
  Random random(GENERATE(range(0, 20)));
  const Point towards = direction(random.uniform(0, 7));
  std::vector<Path> pencil;
  for (int i = 1; i <= 6; ++i) pencil.push_back(circle((i % 3 == 0 ? -i : i) * towards, i));
  Subdivision map = map_of(drawing(pencil));
  const std::vector<double> areas = sorted_areas(map);
  REQUIRE(areas.size() == 6);
  for (int round = 0; round < 3; ++round) {
    const Affine turn = Affine::rotation(random.uniform(0, 7));
    TracedEdges edges = trace_edges(map, Ink::hidden);
    edges.curves = transformed(edges.curves, turn);
    map = transformed(map, edges, turn);
    check_areas(map, areas, 0.02);
  }
}

TEST_CASE("a crowd of copies is one curve") {
  std::vector<Path> copies;
  copies.reserve(150);
  for (int i = 0; i < 150; ++i) copies.push_back(transformed(circle({0, 0}, 10), Affine::rotation(i)));
  const Subdivision map = map_of(drawing(copies), 0.005);
  CHECK(map.sheets.size() > 1);
  check_areas(map, {100 * pi}, 0.005 * 20 * pi);
  CHECK_THAT(take_census(map).length, near(20 * pi, 0.5));
}

TEST_CASE("a tolerance that the grid cannot hold is refused with one that it can") {
  CHECK_THROWS_WITH(map_of(drawing({circle({0, 0}, 1)}), 1e-12), mentions("too fine"));
  check_areas(map_of(drawing({rectangle({{0, 0}, {1, 1}})}), 4e-8), {1}, 1e-7);
}

TEST_CASE("the validator notices damage") {
  const Subdivision good = map_of(drawing({rectangle({{0, 0}, {9, 9}}), segment({4, -1}, {4, 10}), circle({2, 2}, 1)}));
  Subdivision map = good;
  Topology& topology = map.topology;
  SECTION("a hole in the wrong face") {
    const ContourId hole = topology.contours[topology.faces[face_at(map, {1, 8})].outer].after;
    topology.detach(hole);
    topology.attach(hole, face_at(good, {8, 8}));
    CHECK_THAT(find_fault(map, Effort::brute_force).value_or(""), mentions("wrong face"));
  }
  SECTION("swapped links") {
    std::swap(topology.half_edges[HalfEdgeId(0)].next, topology.half_edges[HalfEdgeId(1)].next);
    CHECK(find_fault(map, Effort::brute_force).has_value());
  }
}

}  // namespace planeflow::test
