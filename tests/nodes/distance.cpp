// The node formula, and the nodes that work by distance.
#include "engine/expression.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/points.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {
namespace {

const std::string disc = "{op: circle, center: [0, 0], radius: 5}";
const std::string loop = "{op: formula, x: (1 + 2 * cos(t)) * cos(t), y: (1 + 2 * cos(t)) * sin(t), t: [0, tau]}";

TEST_CASE("a formula traces what the expression language computes") {
  const std::string y = GENERATE(
      as<std::string>(), "-t^3 + 2^t - t / 3", "sin(t) * cos(t) + tan(t / 2)", "asin(t / 2) - acos(t / 3) + atan(t)",
      "atan2(t, -1)", "sqrt(t + 2) + exp(t) * log(t + 3)", "abs(t) + min(t, 0.5, -t) + max(t, 1)",
      "hypot(t, 1) + deg(t) + rad(t)", "floor(t) + 2 * ceil(t) + 4 * round(t)", "t % 0.7 + t % -0.6",
      "(t < 0) + 2 * (t >= 1) + 4 * (t > -1) + (t <= 0.5)",
      "if(floor(t) == 0 or t > 1.5, t, floor(t) != -1 and not t > 0)", "random(floor(t), 7) + (-1)^floor(t)");
  CAPTURE(y);
  const engine::Expression wanted = engine::Expression::parse(y, std::array{std::string("t")});
  const auto curve = evaluate<nodes::CurvesValue>("{op: formula, x: t, y: '" + y + "', t: [-1.9, 1.9]}");
  double covered = 0;
  for (const geometry::Path& path : curve->curves().at(0).paths) {
    covered += bounds(path).width();
    for (const double share : {0.13, 0.57, 0.91}) {
      const geometry::Point p = point_at(path.pieces.at(0), share);
      CHECK_THAT(p.y, near(wanted(std::array{p.x}), 1e-12));
    }
  }
  CHECK_THAT(covered, near(3.8, 1e-9));
}

TEST_CASE("formulas, strips, boxes and fields come back from the cache as they were") {
  for (const std::string& node :
       {loop, std::string("{op: formula, x: t, y: random(floor(t)), t: [3, 0]}"),
        "{op: strip_tree, in: " + loop + ", tolerance: 0.1, level: 2}",
        "{op: offset, in: " + loop + ", distance: 1, tolerance: 0.5, output: boxes}",
        "{op: distance_field, in: " + loop + ", box: [0, 0, 3, 2], size: 9, signed: true, bands: 4}"}) {
    Project project;
    CHECK(described(project.evaluate_cached(node)) == described(project.evaluate(node)));
  }
}

TEST_CASE("strips stand for their curves, and points for curves of no length") {
  const auto found =
      evaluate<nodes::PointsValue>("{op: measure, in: {op: strip_tree, in: " + disc + "}, at: [[6, 8], [1, 0]]}");
  CHECK_THAT(found->attributes().columns.at(0).values.at(0), near(5, 1e-8));
  CHECK_THAT(found->attributes().columns.at(1).values.at(0), near(3, 1e-6));
  CHECK(found->attributes().columns.at(2).values == std::vector<double>{0, 1});
  CHECK_THAT(number(evaluate("{op: offset, in: [[0, 0], [9, 0]], distance: [1, 2]}"), "area"),
             near(10 * geometry::pi, 1e-9));
  CHECK_THAT(number(evaluate("{op: bisector, in: [0, 0], with: [2, 0], box: [0, 0, 4, 3]}"), "length"), near(3, 1e-6));
  CHECK(number(evaluate("{op: distance_field, in: [0, 0], box: [0, 0, 4, 2], size: 10}"), "height") == 5);
}

TEST_CASE("the default tolerance allows for a result far larger than its input") {
  CHECK_THAT(number(evaluate("{op: offset, in: " + disc + ", distance: 1e6}"), "length"),
             near(2 * geometry::pi * (1e6 + 5), 1));
}

TEST_CASE("nothing in, nothing out") {
  const std::string nothing = "{op: offset, in: " + disc + ", solid: true, distance: -5}";
  for (const char* rest :
       {"offset, distance: 1", "offset, distance: 1, output: boxes", "offset, distance: 1, solid: true", "medial_axis",
        "bisector, with: [0, 0], box: [0, 0, 1, 1]"}) {
    CHECK(number(evaluate("{in: " + nothing + ", op: " + rest + "}"), "count") == 0);
  }
  CHECK(number(evaluate("{op: strip_tree, in: " + nothing + "}"), "leaves") == 0);
}

TEST_CASE("mistakes with distances say what to do") {
  CHECK_THAT(failure("{op: formula, x: t, y: 1 / (t - 0.1), t: [0, 1]}"), mentions("t = 0.1;"));
  CHECK_THAT(failure("{op: offset, in: " + disc + ", distance: -1}"), mentions("solid: true"));
  CHECK_THAT(failure("{op: offset, in: " + disc + ", distance: 1, join: miter}"), mentions("solid: true"));
  CHECK_THAT(failure("{op: medial_axis, in: " + disc + ", tolerance: 1e-12}"), mentions("cannot be met"));
  CHECK_THAT(failure("{op: distance_field, in: " + disc + ", box: [0, 0, 1, 1], size: 2.5}"), mentions("whole"));
  CHECK_THAT(failure("{op: distance_field, in: " + disc + ", box: [0, 0, 1, 1], size: 30000}"), mentions("limit"));
}

}  // namespace
}  // namespace planeflow::test
