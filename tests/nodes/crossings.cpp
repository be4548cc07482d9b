// The nodes intersect and snap_round.
#include "nodes/values/curves.hpp"
#include "nodes/values/points.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {
namespace {

TEST_CASE("intersect says which curves meet, where on each, and how") {
  const auto found = evaluate<nodes::PointsValue>(
      "{op: intersect, in: {op: path, d: 'M0 9H8 M0 0H4V4'}, with: {op: path, d: 'M2 -1V3 M3 0V1 M4 1V2'}}");
  REQUIRE(found->points() == std::vector<geometry::Point>{{2, 0}, {3, 0}, {4, 1}, {4, 2}});
  const std::vector<nodes::AttributeColumn>& facts = found->attributes().columns;
  CHECK(facts.at(0).values == std::vector<double>{1, 0, 1, 1, 1, 2, 1, 2});
  CHECK(facts.at(1).values == std::vector{0.5, 0.25, 0.75, 0.0, 1.25, 0.0, 1.5, 1.0});
  std::string kinds;
  for (const double kind : facts.at(2).values) kinds += facts.at(2).words.at(static_cast<std::size_t>(kind)) + " ";
  CHECK(kinds == "cross touch overlap overlap ");
}

TEST_CASE("snap_round merges as it is told") {
  const auto count = [](const std::string& keys) {
    return number(evaluate("{op: snap_round, in: {op: path, d: 'M0 0C900 700 -300 700 600 0'}" + keys + "}"), "count");
  };
  CHECK(count("") == 4);  // two tails, and the loop in halves
  CHECK(count("") < count(", method: paper"));
  CHECK(count(", method: paper") < count(", merge: false"));
  CHECK_THAT(failure("{op: snap_round, in: {op: circle, center: [0, 0], radius: 9}, grid: 1e-12}"),
             mentions("too fine"));
}

TEST_CASE("fragments keep their source's stroke, or are drawn in its fill") {
  const auto style = [](const std::string& paints) {
    const std::string styled = "{op: style, in: {op: circle, center: [0, 0], radius: 9}, " + paints + "}";
    return *evaluate<nodes::CurvesValue>("{op: snap_round, in: " + styled + "}")->curves().at(0).style;
  };
  const Style red = style("stroke: red, stroke_width: 3");
  CHECK(red.stroke.width == 3);
  CHECK(style("stroke: red, stroke_width: 3, fill: blue") == red);
  CHECK(style("stroke: none, fill: red").stroke.paint == red.stroke.paint);
}

}  // namespace
}  // namespace planeflow::test
