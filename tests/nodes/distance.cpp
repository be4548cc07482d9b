// The nodes that work by distance.
#include "nodes/values/curves.hpp"
#include "nodes/values/points.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {
namespace {

const std::string disc = "{op: circle, center: [0, 0], radius: 5}";
const std::string loop = "{op: formula, x: (1 + 2 * cos(t)) * cos(t), y: (1 + 2 * cos(t)) * sin(t), t: [0, tau]}";

TEST_CASE("formulas, strips, boxes and fields come back from the cache as they were") {
  for (const std::string& node :
       {loop, std::string("{op: formula, x: t, y: random(floor(t)) + noise(t), t: [3, 0]}"),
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

TEST_CASE("a medial axis warns if the curves enclose nothing") {
  Project project;
  CHECK(number(project.evaluate("{op: medial_axis, in: {op: path, d: M0 0H10}}"), "count") == 0);
  CHECK_THAT(project.messages(), mentions("so they have no axis"));
  CHECK(number(project.evaluate("{op: medial_axis, in: {op: path, d: M0 0H10V2H0Z}}"), "count") > 0);
  CHECK(project.messages().empty());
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
