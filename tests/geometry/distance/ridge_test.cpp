// Bisectors and medial axes against closed forms, proven boxes and largest empty discs.
#include <set>

#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/bisector.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/distance/medial_axis.hpp"
#include "nodes/geometry/distance/quadtree.hpp"
#include "nodes/geometry/distance/voronoi.hpp"
#include "nodes/geometry/regions/boolean.hpp"
#include "tests/geometry/distance/drawings.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/formulas.hpp"

namespace planeflow::test {
namespace {

using namespace geometry;
using namespace geometry::distances;
using namespace geometry::formula;
using namespace geometry::regions;

Curves dot_at(Point p) { return as_curves(std::array{p}); }

std::size_t count_paths(const Curves& curves) { return curves.empty() ? 0 : curves.front().paths.size(); }

Curves skeleton(const Curves& region, double prune = 20) { return medial_axis(region, radians(prune), 1e-3); }

struct Disc {
  Point center;
  double angle;  ///< between its two points of contact
};

/// The largest disc inside the walls that touches them at `p`, by shrinking one that is too large.
Disc largest_disc(const Proximity& walls, Point p, Point inward) {
  Disc disc{};
  for (double radius = 100; radius > 1e-6;) {
    disc.center = p + radius * inward;
    const Foot foot = walls.nearest(disc.center);
    if (foot.distance > radius - 1e-7) return disc;
    radius = dot(foot.at - p, foot.at - p) / (2 * dot(foot.at - p, inward));
    disc.angle = 2 * std::asin(std::min(1.0, distance(p, foot.at) / (2 * radius)));
  }
  return {p, 0};
}

}  // namespace

TEST_CASE("bisectors of points, lines and circles are conics") {
  const Curves line = as_curves(Path{{Line{{0, -1}, {1, -1}}}});
  const Curves parabola = bisector(line, dot_at({0, 1}), {{-4, -2}, {4, 6}}, 1e-5);
  for (const Point p : points_along(parabola, 16)) REQUIRE_THAT(p.y, near(p.x * p.x / 4, 3e-5));
  CHECK_THAT(bounds(parabola).width(), near(8, 1e-9));
  CHECK(count_pieces(parabola) <= 8);

  const Curves ring = as_curves(circle({-4, 0}, 10));
  const Curves ellipse = bisector(ring, dot_at({4, 0}), {{-9, -9}, {9, 9}}, 1e-4);
  CHECK_THAT(area(ellipse), near(15 * pi, 26e-4));
  CHECK(count_pieces(ellipse) <= 24);
  CHECK(count_paths(bisector(ring, dot_at({4, 0}), {{-9, 0}, {9, 9}}, 1e-4)) == 1);

  const Curves straight = bisector(dot_at({0, 0}), dot_at({1e-3, 1e-3}), {{-5, -5}, {5, 5}}, 1e-5);
  CHECK(count_pieces(straight) == 1);
  for (const Point p : points_along(straight, 1)) CHECK_THAT(p.x + p.y, near(1e-3, 1e-7));
  CHECK(bisector(dot_at({0, 0}), dot_at({1, 0}), {{2, 2}, {3, 3}}, 1e-5).empty());
  CHECK_THROWS_WITH(bisector(ring, ring, {{-20, -20}, {20, 20}}, 1e-4), mentions("share a stretch"));
}

TEST_CASE("bisectors of random curves are equidistant, and cross every way from one side to the other") {
  const Box box{{-2, -2}, {10, 10}};
  for (int trial = 0; trial < 24; ++trial) {
    Random random(trial);
    const Curves a = random_drawing(random, false);
    const Curves b = transformed(random_drawing(random, false), Affine::rotation(0.1) * Affine::translation({0.3, 0}));
    const double tolerance = std::pow(10.0, random.uniform(-4, -2));
    CAPTURE(trial, tolerance);
    const Proximity to_a(a, 1e-9), to_b(b, 1e-9);
    const auto excess = [&](Point p) { return to_a.nearest(p).distance - to_b.nearest(p).distance; };
    const Curves found = bisector(a, b, box, tolerance);
    double worst = 0, missed = 0;
    for (const Point p : points_along(found, 8)) worst = std::max(worst, std::abs(excess(p)));
    CHECK(worst <= 2 * tolerance);

    const Proximity to_found(found, 1e-9);
    for (int i = 0; i < 100; ++i) {
      Point p = random_point(random, box), q = random_point(random, box);
      if (excess(p) >= 0 || excess(q) <= 0) continue;
      while (distance(p, q) > 1e-8) (excess(0.5 * (p + q)) < 0 ? p : q) = 0.5 * (p + q);
      const double steepness = distance(normalized(p - to_a.nearest(p).at), normalized(p - to_b.nearest(p).at));
      missed = std::max(missed, steepness * to_found.nearest(p).distance);
    }
    CHECK(missed <= 2 * tolerance);
  }
}

TEST_CASE("a fitted bisector lies in the proven boxes") {
  const Curves other = transformed(cardioid(), Affine::translation({3, 1}));
  const Box box{{-2, -4}, {8, 4}};
  const std::vector<Point> points = points_along(bisector(limacon(), other, box, 1e-4), 8);
  REQUIRE(!points.empty());
  for (const Arithmetic arithmetic : {Arithmetic::affine, Arithmetic::interval}) {
    const std::vector<Box> boxes = cover_bisector(limacon(), other, box, 0.05, arithmetic).boxes;
    for (const Point p : points) {
      REQUIRE(std::any_of(boxes.begin(), boxes.end(), [&](const Box& each) { return distance(each, p) <= 1e-4; }));
    }
  }
}

TEST_CASE("medial axes of plain shapes") {
  const Curves of_rectangle = skeleton(as_curves(rectangle({{0, 0}, {100, 40}})));
  CHECK_THAT(length(of_rectangle), near(60 + 80 * std::sqrt(2), 1e-4));
  CHECK((count_paths(of_rectangle) == 5 && count_pieces(of_rectangle) == 5));
  CHECK_THAT(length(skeleton(as_curves(rectangle({{0, 0}, {100, 40}})), 100)), near(60, 1e-2));
  CHECK(count_paths(skeleton(as_curves(rectangle({{0, 0}, {7, 7}})))) == 4);
  CHECK_THAT(length(skeleton(polygon({{0, 0}, {100, -0.5}, {100, 0.5}}))), near(99.5 + std::sqrt(2), 0.01));

  // The disc that touches an ellipse at angle a has its centre at x = 3.2 cos a, and tan(angle / 2) = (5 / 3) tan a.
  const Curves of_ellipse = skeleton(as_curves(Path{{Arc::elliptic({}, {5, 0}, {0, 3}, 0, 2 * pi)}, true}));
  CHECK_THAT(bounds(of_ellipse).max.x, near(3.2 * std::cos(std::atan(0.6 * std::tan(radians(10)))), 2e-3));
  CHECK(count_pieces(of_ellipse) == 1);

  const Curves of_ring = skeleton({{{circle({}, 10), circle({}, 6)}, FillRule::evenodd}});
  CHECK(count_paths(of_ring) == 1);
  CHECK_THAT(area(of_ring), near(64 * pi, 0.03));
  const Curves of_disc = skeleton(as_curves(circle({3, 4}, 10)));
  REQUIRE(count_pieces(of_disc) == 1);
  CHECK(distance(bounds(of_disc).min, {3, 4}) + bounds(of_disc).size() < 1e-3);

  std::vector<Point> corners(18);
  for (std::size_t i = 0; i < corners.size(); ++i) corners[i] = 10 * direction(radians(20.0 * static_cast<double>(i)));
  CHECK_THAT(length(skeleton(as_curves(polyline(corners, true)), 19)), near(180, 0.02));
  CHECK(length(skeleton(as_curves(polyline(corners, true)), 21)) < 0.02);
}

TEST_CASE("the axis of a disc or a regular polygon is its centre, at every tolerance") {
  for (const double tolerance : {1e-5, 2e-4, 1e-3, 0.1}) {
    for (const std::size_t sides : {0, 19, 20, 24, 100}) {
      std::vector<Point> corners(sides);
      for (std::size_t i = 0; i < sides; ++i)
        corners[i] = 10 * direction(2 * pi * static_cast<double>(i) / static_cast<double>(sides));
      const Curves axis =
          medial_axis(as_curves(sides == 0 ? circle({}, 10) : polyline(corners, true)), radians(20), tolerance);
      CAPTURE(tolerance, sides);
      REQUIRE(count_paths(axis) > 0);
      CHECK(Box{{}, {}}.grown(tolerance / std::sin(radians(10))).contains(bounds(axis)));
      CHECK(count_paths(axis) == 1);
    }
  }
}

TEST_CASE("every Voronoi vertex is nearest to its own sites, on a lattice with repeats too") {
  for (int trial = 0; trial < 60; ++trial) {
    Random random(trial);
    std::vector<Point> sites{{0, 0}, {8, 8}};
    for (int i = random.below(120); i > 0; --i) {
      sites.push_back(trial % 2 == 0 ? Point{1.0 * random.below(9), 1.0 * random.below(trial % 9 + 1)}
                                     : random_point(random, {{0, 0}, {8, 8}}));
    }
    CAPTURE(trial);
    const Ridges ridges = voronoi_ridges(sites, {}, [](std::uint32_t, std::uint32_t) { return true; });
    std::vector<bool> has_cell(sites.size());
    double worst = 0;
    for (const Ridges::Edge& edge : ridges.edges) {
      for (const std::uint32_t end : edge.ends) {
        double least = infinity;
        for (const Point site : sites) least = std::min(least, distance(site, ridges.vertices[end]));
        for (const std::uint32_t site : edge.sites) {
          worst = std::max(worst, distance(sites[site], ridges.vertices[end]) - least);
          has_cell[site] = true;
        }
      }
    }
    CHECK(worst < 1e-7);
    std::set<std::pair<double, double>> distinct;
    for (const Point site : sites) distinct.emplace(site.x, site.y);
    CHECK(static_cast<std::size_t>(std::ranges::count(has_cell, true)) == distinct.size());
  }
}

TEST_CASE("the medial axis of a random region is the centres of its largest discs") {
  for (int trial = 0; trial < 24; ++trial) {
    Random random(trial);
    const Curves region = random_drawing(random, true);
    const double tolerance = std::pow(10.0, random.uniform(-4, -2.5));
    CAPTURE(trial, tolerance);
    const Curves axis = medial_axis(region, radians(20), tolerance), outline = unite(region, tolerance / 4);
    const Proximity walls(outline, 1e-10), to_axis(axis, 1e-9);
    double missed = 0, stray = 0;
    walk(outline, 16, [&](const Piece& piece, double t) {
      if (t == 0 || t == 1) return;
      const Disc disc = largest_disc(walls, point_at(piece, t), perpendicular(tangent_at(piece, t)));
      if (disc.angle < radians(25) || walls.is_within(disc.center, 4 * tolerance)) return;
      missed = std::max(missed, std::sin(disc.angle / 2) * to_axis.nearest(disc.center).distance);
    });
    // On the axis, a step away from the nearest point soon stops increasing the distance.
    const Interior inside(outline, tolerance / 10);
    for (const Point p : points_along(axis, 6)) {
      const Foot foot = walls.nearest(p);
      if (foot.distance <= 4 * tolerance) continue;
      const double step = 40 * tolerance;
      const double gain = walls.nearest(p + step * normalized(p - foot.at)).distance - foot.distance;
      if (!inside.contains(p) || gain > 0.999 * step) ++stray;
    }
    CHECK(missed <= tolerance);
    CHECK(stray == 0);
  }
}

}  // namespace planeflow::test
