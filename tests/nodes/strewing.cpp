// sample, scatter, voronoi, polygon and fit, against closed forms and brute force.
#include <fmt/format.h>

#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/points.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using geometry::pi;
using geometry::Point;
using nodes::CurvesValue;
using nodes::PointsValue;

const std::string ring =
    "{op: path, rule: evenodd, d: M-9 0A9 9 0 0 0 9 0A9 9 0 0 0 -9 0Z M-3 0A3 3 0 0 0 3 0A3 3 0 0 0 -3 0Z}";

std::vector<Point> points_of(const std::string& node) { return evaluate<PointsValue>(node)->points(); }

double distance_to_nearest(std::span<const Point> points, Point p) {
  double least = geometry::infinity;
  for (const Point other : points) least = std::min(least, distance(p, other));
  return least;
}

TEST_CASE("samples are evenly spaced by arc length") {
  const auto around = evaluate<PointsValue>("{op: sample, in: {op: circle, center: [0, 0], radius: 2}, count: 12}");
  REQUIRE(around->points().size() == 12);
  for (int i = 0; i < 12; ++i) {
    CHECK(distance(around->points()[i], 2 * geometry::direction(i * pi / 6)) < 1e-12);
    CHECK_THAT(around->attributes().find("along")->values[i], near(i * pi / 3, 1e-12));
    CHECK_THAT(std::remainder(around->attributes().find("angle")->values[i] - 90 - 30 * i, 360), near(0, 1e-9));
  }
  // The parabola's length from 0 to x is (x sqrt(1 + 4 x^2)) / 2 + asinh(2 x) / 4.
  const std::vector<Point> steps = points_of("{op: sample, in: {op: formula, x: t, y: t^2, t: [0, 2]}, spacing: 0.5}");
  REQUIRE(steps.size() == 10);
  for (int i = 0; i < 10; ++i)
    CHECK_THAT(steps[i].x * std::hypot(1, 2 * steps[i].x) / 2 + std::asinh(2 * steps[i].x) / 4, near(i / 2.0, 1e-8));

  CHECK(points_of("{op: sample, in: {op: path, d: M0 0H0.3}, spacing: 0.1}").size() == 4);
  CHECK(points_of("{op: sample, in: {op: rect, at: [0, 0], size: [0.3, 0.3]}, spacing: 0.1}").size() == 12);
  CHECK(points_of("{op: sample, in: {op: path, d: M0 0H4V4 M9 9h2}, at: [0.5, 1]}") ==
        std::vector<Point>{{4, 0}, {4, 4}, {10, 9}, {11, 9}});
  CHECK_THAT(failure("{op: sample, in: " + ring + ", spacing: 1e-9}"), mentions("past the limit"));
}

TEST_CASE("scattered points keep their distance, and leave no hole") {
  for (int seed = 0; seed < seeds(4); ++seed) {
    const double spacing = 0.5 + 0.25 * (seed % 4);
    const std::vector<Point> points =
        points_of(fmt::format("{{op: scatter, in: {}, spacing: {}, seed: {}}}", ring, spacing, seed));
    for (std::size_t i = 0; i < points.size(); ++i) {
      REQUIRE(std::abs(norm(points[i]) - 6) <= 3 + 1e-3);
      REQUIRE(distance_to_nearest(std::span(points).first(i), points[i]) >= spacing);
    }
    Random random(seed);
    for (int probe = 0; probe < 500; ++probe) {
      REQUIRE(distance_to_nearest(points, random.uniform(4, 8) * geometry::direction(random.uniform(0, 7))) <=
              2 * spacing);
    }
  }
  CHECK(points_of("{op: scatter, in: {op: rect, at: [0, 0], size: [100, 0.01]}, spacing: 5}").size() >= 100 / 20);
  CHECK_THAT(failure("{op: scatter, in: " + ring + ", spacing: 1e-5}"), mentions("larger spacing"));
}

TEST_CASE("a count of scattered points is uniform") {
  const std::vector<Point> points = points_of("{op: scatter, in: " + ring + ", count: 8000}");
  REQUIRE(points.size() == 8000);
  const auto inner = std::ranges::count_if(points, [](Point p) { return norm(p) < 6; });
  CHECK_THAT(static_cast<double>(inner), near(8000 * (36 - 9) / 72.0, 4 * 43));  // four standard deviations
}

TEST_CASE("each Voronoi cell is nearest to its point, and together they tile the region") {
  for (int seed = 0; seed < seeds(25); ++seed) {
    Random random(seed);
    std::vector<Point> sites(1 + random.below(30));
    std::string listed;
    for (Point& site : sites) {
      site = {3.0 * (random.below(9) - 4), seed % 5 == 0 ? 1 : 3.0 * (random.below(9) - 4)};
      if (seed % 3 == 2) site += {random.uniform(0, 1), random.uniform(0, 1)};
      listed += fmt::format("[{}, {}], ", site.x, site.y);
    }
    CAPTURE(listed);
    const auto value = evaluate<CurvesValue>(fmt::format("{{op: voronoi, in: [{}], inside: {}}}", listed, ring));
    REQUIRE(value->curves().size() == sites.size());
    CHECK_THAT(area(value->curves()), near(72 * pi, 0.02));
    const geometry::Interior cells(value->curves(), 1e-5);
    for (int probe = 0; probe < 200; ++probe) {
      const Point p = random.uniform(3.01, 8.99) * geometry::direction(random.uniform(0, 7));
      REQUIRE(cells.topmost(p));
      CHECK_THAT(distance(p, sites[*cells.topmost(p)]), near(distance_to_nearest(sites, p), 1e-3));
    }
  }
  Project project;
  project.evaluate("{op: voronoi, in: [[1, 1], [5, 5], [1, 1]], inside: " + ring + "}");
  CHECK_THAT(project.messages(), mentions("point 2, at [1, 1], lies on another"));
}

TEST_CASE("polygons and stars have the areas of their triangles") {
  for (int sides = 3; sides < 9; ++sides) {
    const auto polygon =
        evaluate<CurvesValue>(fmt::format("{{op: polygon, center: [1, 1], radius: 2, sides: {}}}", sides));
    CHECK_THAT(number(polygon, "area"), near(2 * sides * std::sin(2 * pi / sides), 1e-12));
    CHECK(start(polygon->curves()[0].paths[0].pieces[0]) == Point{1, -1});
    CHECK_THAT(
        number(evaluate(fmt::format("{{op: polygon, center: [0, 0], radius: 2, inner: 1, sides: {}}}", sides)), "area"),
        near(2 * sides * std::sin(pi / sides), 1e-12));
  }
}

TEST_CASE("fit scales evenly and aligns") {
  const auto fitted = [](const std::string& keys) {
    return evaluate<CurvesValue>("{op: fit, in: {op: rect, at: [7, 7], size: [2, 1]}, " + keys + "}")->bounds();
  };
  CHECK(fitted("into: [[0, 0], [8, 8]]") == geometry::Box{{0, 2}, {8, 6}});
  CHECK(fitted("into: [[0, 0], [8, 2]], align: [1, 0]") == geometry::Box{{4, 0}, {8, 2}});
  CHECK(fitted("into: [3, 3], scale: false") == geometry::Box{{2, 2.5}, {4, 3.5}});
  CHECK_THAT(failure("{op: fit, in: " + ring + ", into: [3, 3]}"), mentions("scale: false"));
}

}  // namespace
}  // namespace planeflow::test
