// Pieces, their measures and their roots, against closed forms and dense samples.
#include "nodes/geometry/curve/adjust.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/crossing.hpp"
#include "nodes/geometry/curve/fit.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/curve/roots.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::geometry {
namespace {

using test::distance_to_polyline;
using test::Random;

/// Whole control points, which often coincide or line up; or an arc of an ellipse.
Piece random_piece(Random& random) {
  const auto corner = [&] { return Point{1.0 * random.below(6), 1.0 * random.below(6)}; };
  if (random.chance(0.25))
    return Arc::elliptic(corner(), corner(), corner(), random.uniform(0, 7), random.uniform(-7, 7));
  std::vector<Point> points(2 + random.below(random.chance(0.8) ? 3 : Bezier::max_degree));
  for (Point& p : points) p = corner();
  return Bezier(points);
}

std::vector<Point> samples_of(const Piece& piece, int steps) {
  std::vector<Point> samples(steps + 1);
  for (int i = 0; i <= steps; ++i) samples[i] = point_at(piece, 1.0 * i / steps);
  return samples;
}

TEST_CASE("bisection finds a change from either side") {
  const auto is_small = [](double t) { return t * t < 0.5; };
  CHECK_THAT(bisect({0, 1}, is_small).middle(), near(std::sqrt(0.5), 3e-16));
  const Bracket<double> from_above = bisect({1, 0}, std::not_fn(is_small));
  CHECK((is_small(from_above.no) && !is_small(from_above.yes)));
  CHECK_THAT(from_above.yes, near(std::sqrt(0.5), 3e-16));
}

TEST_CASE("Newton's method stays in its bracket") {
  // Unguarded, it would run away from the root of the first, and start on a level tangent of the second.
  const auto steep = [](double t) {
    return ValueAndSlope{std::atan(99 * t - 33), 99 / (1 + std::pow(99 * t - 33, 2))};
  };
  const auto level = [](double t) { return ValueAndSlope{t * t * t - 0.125, 3 * t * t}; };
  CHECK_THAT(rising_root(steep, 0.9, 1e-9), near(1.0 / 3, 1e-15));
  CHECK_THAT(rising_root(level, 0, 1e-9), near(0.5, 1e-15));
}

TEST_CASE("a polynomial's sign changes are its simple roots") {
  // (4 t - 1) (2 t - 1) (4 t - 3), times 3
  const std::vector<double> roots = sign_changes(std::array{-9.0, 13.0, -13.0, 9.0});
  REQUIRE(roots.size() == 3);
  for (int i = 0; i < 3; ++i) CHECK_THAT(roots[i], near(0.25 * (i + 1), 1e-15));
  CHECK(sign_changes(std::array{1.0, -1.0, 1.0}).empty());
}

TEST_CASE("two curves cross only where both have parameters") {
  const auto parabola = [](double t) { return Jet{{t, t * t}, {1, 2 * t}}; };
  const auto level = [](double y, double length) {
    return [=](double t) { return Jet{{length * t, y}, {length, 0}}; };
  };
  const auto t_of = [](const std::optional<Approach>& found) { return found ? found->t : ParameterPair{-1, -1}; };
  CHECK_THAT(t_of(find_crossing(parabola, level(0.49, 1), {0.5, 0}, {.gap = 1e-15}))[1], near(0.7, 1e-14));
  CHECK_THAT(t_of(find_crossing(parabola, level(1, 2), {0.8, 0}, {.gap = 1e-15}))[0], near(1, 1e-14));
  CHECK_FALSE(find_crossing(parabola, level(0.49, 0.1), {0.5, 0}, {.gap = 1e-15}));
  CHECK_THAT(t_of(find_crossing(parabola, level(0.49, 0.1), {0.5, 0}, {.gap = 1e-15, .runs_on = {false, true}}))[1],
             near(7, 1e-13));
  CHECK_FALSE(find_crossing(parabola, level(0, 1), {0.01, 0}, {.gap = 1e-15}));
  CHECK(find_crossing(parabola, level(0, 1), {0.01, 0}, {.gap = 1e-15, .worst_gap = 1e-6}));
}

TEST_CASE("lengths and areas have their closed forms") {
  const Path parabola{{Bezier{{-1, 1}, {0, -1}, {1, 1}}}};
  CHECK_THAT(length(parabola), near(std::sqrt(5) + std::asinh(2) / 2, 1e-9));
  for (const double x : {0.01, 0.2, 0.35}) {  // so flat that one rule of fixed order measures them
    const Bezier flat{{-x, x * x}, {0, -x * x}, {x, x * x}};
    CHECK_THAT(length(flat), near(x * std::sqrt(1 + 4 * x * x) + std::asinh(2 * x) / 2, 1e-15));
  }
  CHECK_THAT(signed_area(parabola), near(4.0 / 3, 1e-12));
  const Path ellipse = transformed(circle({1, 2}, 1), Affine::rotation(1) * Affine::scaling(5, 3));
  CHECK_THAT(length(ellipse), near(4 * 5 * std::comp_ellint_2(0.8), 1e-8));
  CHECK_THAT(signed_area(reversed(ellipse)), near(-15 * pi, 1e-12));
  CHECK_THAT(length(Bezier{{0, 0}, {2, 0}, {0, 0}}), near(2, 1e-9));
}

TEST_CASE("parts join exactly, and bounds are tight") {
  for (int seed = 0; seed < test::seeds(200); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Piece piece = random_piece(random);
    const double from = random.uniform(0, 1), to = random.uniform(0, 1);
    REQUIRE(end(part(piece, 0, from)) == start(part(piece, from, to)));
    REQUIRE(distance(point_at(part(piece, from, to), 0.25), point_at(piece, from + (to - from) / 4)) < 1e-12);
    Box sampled;
    for (const Point p : samples_of(piece, 1000)) sampled.add(p);
    REQUIRE(bounds(piece).grown(1e-12).contains(sampled));
    REQUIRE(sampled.grown(1e-3).contains(bounds(piece)));
  }
}

TEST_CASE("chords and cubics stay within their tolerance") {
  constexpr double tolerance = 0.01, fine = 1e-3;
  for (int seed = 0; seed < test::seeds(100); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Piece piece = random_piece(random);
    Path cubics;
    for (const Bezier& cubic : to_cubics(piece, tolerance)) cubics.pieces.emplace_back(cubic);
    const std::vector<Point> chords = flatten(Path{{piece}}, tolerance), along_cubics = flatten(cubics, fine);
    for (const Point p : samples_of(piece, 50)) {
      REQUIRE(distance_to_polyline(p, chords) <= tolerance);
      REQUIRE(distance_to_polyline(p, along_cubics) <= tolerance + fine);
    }
  }
}

TEST_CASE("the nearest point is the nearest of all") {
  constexpr double tolerance = 1e-4;
  for (int seed = 0; seed < test::seeds(50); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Curves curves = as_curves(Path{{random_piece(random)}});
    const std::vector<Point> chords = flatten(curves[0].paths[0], tolerance);
    const Proximity proximity(curves, tolerance);
    for (int trial = 0; trial < 10; ++trial) {
      const Point p{1.0 * random.below(6), 1.0 * random.below(6)};
      REQUIRE_THAT(proximity.nearest(p).distance, near(distance_to_polyline(p, chords), 2 * tolerance));
    }
  }
}

TEST_CASE("a fit of a half circle is few cubics, near it") {
  std::vector<Heading> samples(101);
  for (int i = 0; i <= 100; ++i) samples[i] = {10 * direction(pi * i / 100), perpendicular(direction(pi * i / 100))};
  std::vector<Piece> pieces;
  fit_curve(samples, 1e-3, pieces);
  CHECK(pieces.size() <= 4);
  for (const Piece& piece : pieces) {
    for (const Point p : samples_of(piece, 20)) REQUIRE_THAT(norm(p), near(10, 1e-3));
  }
}

TEST_CASE("an arc whose ends are moved stays a circular arc, near where it was") {
  const Arc nearly_whole = Arc::circular({}, 10, 0, 6.28);
  const Point from = nearly_whole.from + Point{1e-3, 0}, to = nearly_whole.to - Point{1e-3, 0};
  std::vector<Piece> pieces;
  append_with_ends(nearly_whole, from, to, pieces);
  CHECK(start(pieces.front()) == from);
  CHECK(end(pieces.back()) == to);
  for (const Piece& piece : pieces) {
    CHECK(std::get<Arc>(piece).is_circular());
    for (const Point p : samples_of(piece, 20)) REQUIRE_THAT(norm(p), near(10, 2e-3));
  }
}

TEST_CASE("a path whose end is moved onto its start keeps a piece") {
  Path path{{Arc::circular({}, 10, 0, 1e-6)}};
  move_end(path, {10, 0});
  CHECK(path.pieces == std::vector<Piece>{Bezier{{10, 0}, {10, 0}}});
}

}  // namespace
}  // namespace planeflow::geometry
