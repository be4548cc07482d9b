// What is read off maps, strip trees and medial axes.
#include <fmt/format.h>

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/ruler.hpp"
#include "nodes/values/attributes.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/points.hpp"
#include "tests/nodes/curves.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using geometry::Curves;
using geometry::pi;
using geometry::Point;

double attribute(const geometry::Shape& shape, std::string_view name) {
  return std::get<double>(nodes::find_attribute(shape.style->attributes, name).value());
}

/// Of an index that is null for none, -1.
double finding(const nodes::PointsValue& points, std::string_view name, std::size_t i) {
  return points.attributes().find(name)->values.at(i);
}

std::string written(Point p) { return fmt::format("[{}, {}]", p.x, p.y); }

TEST_CASE("each edge lies between the faces that it names, and is found again by its index") {
  for (int seed = 0; seed < seeds(12); ++seed) {
    Random random(seed);
    std::vector<std::string> shapes;
    for (int i = 0; i < 5; ++i) {
      const Point at{1.0 * random.below(6), 1.0 * random.below(6)}, size{1.0 + random.below(4), 1.0 + random.below(4)};
      shapes.push_back(i == 0   ? fmt::format("{{op: circle, center: {}, radius: {}}}", written(at), size.x + 0.37)
                       : i == 1 ? fmt::format("{{op: segment, from: {}, to: {}}}", written(at), written(at + size))
                                : fmt::format("{{op: rect, at: {}, size: {}}}", written(at), written(size)));
    }
    const std::string map =
        fmt::format("{{op: {}, in: [{}]}}", seed % 2 == 0 ? "insert" : "arrange", fmt::join(shapes, ", "));
    CAPTURE(map);
    const Curves edges = curves_of("{op: edges, in: " + map + "}");
    REQUIRE(edges.size() == number(evaluate(map), "edges"));
    std::vector<std::string> probes;
    for (const geometry::Shape& edge : edges) {
      const geometry::Ruler ruler(edge.paths.at(0));
      const auto [at, tangent] = ruler.heading_at(ruler.length() * 0.4142);
      for (const double off : {0.0, 4e-4, -4e-4}) probes.push_back(written(at + off * perpendicular(tangent)));
    }
    const auto found =
        evaluate<nodes::PointsValue>(fmt::format("{{op: locate, in: {}, at: [{}]}}", map, fmt::join(probes, ", ")));
    for (std::size_t i = 0; i < edges.size(); ++i) {
      CHECK(finding(*found, "edge", 3 * i) == i);
      CHECK(finding(*found, "face", 3 * i + 1) == attribute(edges[i], "left"));
      CHECK(finding(*found, "face", 3 * i + 2) == attribute(edges[i], "right"));
    }
  }
}

TEST_CASE("the faces beside a square of a board are those a rook's step away") {
  const std::string board =
      "{op: insert, in: {op: repeat, for: {i: 4, j: 4}, each: {op: rect, at: [i, j], size: [1, 1]}}}";
  Random random(1);
  for (int round = 0; round < seeds(10); ++round) {
    const auto square = [&] { return Point{0.5 + random.below(4), 0.5 + random.below(4)}; };
    const Point a = square(), b = square();
    std::vector<Point> wanted, found;
    for (const double y : {0.5, 1.5, 2.5, 3.5}) {
      for (const double x : {0.5, 1.5, 2.5, 3.5}) {
        if (distance(Point{x, y}, a) == 1 || distance(Point{x, y}, b) == 1) wanted.push_back({x, y});
      }
    }
    for (const auto& face :
         curves_of(fmt::format("{{op: faces, in: {}, beside: [{}, {}]}}", board, written(a), written(b))))
      found.push_back(bounds(face).center());
    CHECK(found == wanted);
  }
}

TEST_CASE("a level of a circle's strip tree is a regular polygon, inside rectangles that hold the circle") {
  const std::string tree = "{op: strip_tree, in: {op: formula, x: cos(t), y: sin(t), t: [0, tau]}}";
  for (int level = 2; level < 7; ++level) {
    const double sides = 1 << level;
    const auto take = [&](const char* what) {
      return curves_of(fmt::format("{{op: strips, in: {}, take: {}, level: {}}}", tree, what, level));
    };
    CHECK_THAT(area(take("chords")), near(sides / 2 * std::sin(2 * pi / sides), 1e-12));
    const Curves rectangles = take("rectangles");
    CHECK(rectangles.size() == sides);
    CHECK(area(rectangles) >= sides * 2 * std::sin(pi / sides) * (1 - std::cos(pi / sides)));
  }
  CHECK_THAT(length(curves_of("{op: strips, take: chords, in: " + tree + "}")), near(2 * pi, 1e-4));
  CHECK(curves_of("{op: strips, take: chords, level: 9, in: {op: strip_tree, in: {op: path, d: M0 0H1M0 1H1V2}}}")
            .at(0)
            .paths.size() == 2);
}

TEST_CASE("without spurs, the axis of a comb is its spine and its long teeth") {
  for (int seed = 0; seed < seeds(10); ++seed) {
    Random random(seed);
    // A bar 2 thick, with teeth 2 wide. The branch into a tooth forks where the radius is 1.25.
    std::string outline = "M0 0";
    std::size_t long_teeth = 0;
    for (int tooth = 1; tooth <= 4; ++tooth) {
      const double height = std::array{0.25, 4.0, 9.0}[random.below(3)];
      long_teeth += height > 1 ? 1 : 0;
      outline += fmt::format("H{}v{}h2v{}", 10 * tooth, -height, height);
    }
    CAPTURE(outline);
    const Curves axis = curves_of("{op: medial_axis, spurs: 2, in: {op: path, d: '" + outline + "H52V2H0Z'}}");
    CHECK(axis.at(0).paths.size() == 2 * long_teeth + 1);
    CHECK_THAT(bounds(axis).width(), near(50, 0.01));
  }
}

TEST_CASE("spurs leave a ring closed, and a square its centre") {
  const auto axis = [](const std::string& d, double spurs = 1.5) {
    return curves_of(fmt::format("{{op: medial_axis, spurs: {}, in: {{op: path, d: '{}'}}}}", spurs, d)).at(0).paths;
  };
  const auto frame = axis("M0 0H20V20H0Z M2 2V18H18V2Z"), square = axis("M0 0H8V8H0Z");
  REQUIRE(frame.size() == 1);
  CHECK(frame[0].closed);
  REQUIRE(square.size() == 1);
  CHECK(distance(start(square[0].pieces.at(0)), {4, 4}) + length(square[0]) < 1e-3);
  CHECK(axis("M0 0H8V8H0Z", 1.4).size() == 4);
}

TEST_CASE("the nearest point of a formula is on the formula, and no sample is nearer") {
  Random random(1);
  std::vector<Point> points{{0.3, 0.5}, {0, 0}};
  std::vector<std::string> listed;
  for (int i = 0; i < seeds(40); ++i) points.push_back({random.uniform(-1, 1), random.uniform(-1, 1)});
  listed.reserve(points.size());
  for (const Point p : points) listed.push_back(written(p));
  const auto height = [](double x) { return std::abs(std::sin(9 * x)) / 5; };
  const auto found = evaluate<nodes::PointsValue>(
      fmt::format("{{op: measure, at: [{}], in: {{op: formula, x: t, y: abs(sin(9 * t)) / 5, t: [-1, 1]}}}}",
                  fmt::join(listed, ", ")));
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point nearest{finding(*found, "nearest", 2 * i), finding(*found, "nearest", 2 * i + 1)};
    CHECK_THAT(nearest.y, near(height(nearest.x), 1e-14));
    double least = geometry::infinity;
    for (int k = -20000; k <= 20000; ++k) least = std::min(least, distance(points[i], {k / 2e4, height(k / 2e4)}));
    CHECK(distance(points[i], nearest) <= least + 2e-9);
  }
}

TEST_CASE("a spike of a formula is measured and crossed, however narrow") {
  const double high = GENERATE(1.0, 1e-4);
  const std::string spike =
      fmt::format("{{op: formula, x: t, y: {} * exp(-((t - 0.3137) / 1e-6)^2), t: [0, 1]}}", high);
  const auto crossings = evaluate<nodes::PointsValue>(fmt::format(
      "{{op: intersect, in: {}, with: {{op: segment, from: [0, {}], to: [1, {}]}}}}", spike, high / 2, high / 2));
  REQUIRE(crossings->points().size() == 2);
  CHECK_THAT(crossings->points()[1].x, near(0.3137 + 1e-6 * std::sqrt(std::log(2)), 1e-9));
  const auto above =
      evaluate<nodes::PointsValue>(fmt::format("{{op: measure, in: {}, at: [0.3137, {}]}}", spike, 2 * high));
  CHECK_THAT(finding(*above, "distance", 0), near(high, 1e-9));
}

}  // namespace
}  // namespace planeflow::test
