// The plain sources, and the nodes that edit curves.
#include "nodes/values/curves.hpp"
#include "nodes/values/points.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {
namespace {

using geometry::Box;
using geometry::pi;
using geometry::Point;
using nodes::CurvesValue;

geometry::Path only_path(const std::string& node) { return evaluate<CurvesValue>(node)->curves().at(0).paths.at(0); }

Style only_style(const std::string& node) {
  return style_or_default(evaluate<CurvesValue>(node)->curves().at(0).style);
}

const std::string unit_circle = "{op: circle, center: [0, 0], radius: 1}";

TEST_CASE("shapes have the lengths and areas of their formulas") {
  struct Case {
    const char* node;
    double length, area;
  };
  for (const Case& c : {
           Case{"{op: segment, from: [1, 1], to: [4, 5]}", 5, 0},
           Case{"{op: polyline, points: [[0, 0], [3, 0], [3, 4]], closed: true}", 12, 6},
           Case{"{op: rect, at: [5, 5], size: [-4, 2]}", 12, 8},
           Case{"{op: rect, at: [0, 0], size: [10, 6], radius: 1}", 24 + 2 * pi, 56 + pi},
           Case{"{op: rect, at: [0.1, 0.7], size: [10, 6], radius: 99}", 8 + 6 * pi, 24 + 9 * pi},
           Case{"{op: circle, center: [1e6, 3], radius: 2}", 4 * pi, 4 * pi},
           Case{"{op: circle, center: [1, 3], radius: 0}", 0, 0},
           Case{"{op: ellipse, center: [0, 0], radius: [2, 1]}", 9.688448220547676, 2 * pi},
           Case{"{op: arc, center: [0, 0], radius: 2, angles: [30, -60]}", pi, 0},
           Case{"{op: arc, center: [0, 0], radius: 1, angles: [30, 900]}", 2 * pi, pi},
       }) {
    CAPTURE(c.node);
    const auto value = evaluate(c.node);
    CHECK_THAT(number(value, "length"), near(c.length, 1e-8));
    CHECK_THAT(number(value, "area"), near(c.area, 1e-8));
  }
}

TEST_CASE("angles lead from +x towards +y") {
  const auto quarter = only_path("{op: arc, center: [0, 0], radius: 2, angles: [0, 90]}");
  CHECK(end(quarter.pieces.at(0)) == Point{0, 2});
}

TEST_CASE("a rounded rectangle's pieces join exactly, and none is left without a length") {
  const auto path = only_path("{op: rect, at: [0.1, 0.7], size: [10.3, 0.3], radius: 5}");
  REQUIRE(path.pieces.size() == 6);
  for (std::size_t i = 0; i < 6; ++i) CHECK(end(path.pieces[i]) == start(path.pieces[(i + 1) % 6]));
}

TEST_CASE("a spline passes its points, parallel to the chord between their neighbours") {
  const auto path = only_path("{op: spline, points: [[0, 0], [6, 0], [6, 6], [0, 6], [0, 0]], closed: true}");
  REQUIRE(path.pieces.size() == 4);
  CHECK(end(path.pieces[0]) == Point{6, 0});
  CHECK(velocity_at(path.pieces[0], 1) == Point{3, 3});
  CHECK(velocity_at(path.pieces[1], 0) == Point{3, 3});
  CHECK(velocity_at(path.pieces[0], 0) == velocity_at(path.pieces[3], 1));
}

TEST_CASE("impossible shapes are refused with the cause") {
  CHECK_THAT(failure("{op: line, through: [[1, 2], [1, 2]]}"), mentions("no direction"));
  CHECK_THAT(failure("{op: circle, center: [0, 0], radius: 1e300}"), mentions("smaller numbers"));
  CHECK_THAT(failure("{op: transform, in: " + unit_circle + ", scale: 1e200}"), mentions("smaller numbers"));
  CHECK_THAT(failure("{op: style, in: " + unit_circle + ", fill: tomatoe}"),
             mentions("not a colour; did you mean 'tomato'?"));
}

TEST_CASE("transform scales, then rotates, then translates") {
  const auto moved = evaluate<CurvesValue>(
      "{op: transform, in: {op: rect, at: [1, 1], size: [1, 1]}, translate: [10, 0], rotate: 90, scale: [2, 3], "
      "about: [1, 1]}");
  CHECK(moved->bounds() == Box{{8, 1}, {11, 3}});
  const auto points = evaluate<nodes::PointsValue>("{op: transform, in: [[1, 2]], matrix: [1, 0, 1, 1, 5, 0]}");
  CHECK(points->points() == std::vector<Point>{{8, 2}});
}

TEST_CASE("a width that was set is transformed with its curve, and the default is not") {
  const std::string dashed = "{op: style, in: " + unit_circle + ", stroke_width: 2, dash: [1, 3]}";
  const Style turned = only_style("{op: transform, in: " + dashed + ", scale: 4, rotate: 90}");
  CHECK(turned.stroke.width == 8);
  CHECK(turned.stroke.dashes == std::vector<double>{4, 12});
  CHECK(turned.stroke.pen == render::Matrix{});

  const Style squashed = only_style("{op: transform, in: " + dashed + ", scale: [4, 1]}");
  CHECK(squashed.stroke.width * squashed.stroke.pen.a == 8);
  CHECK(squashed.stroke.width * squashed.stroke.pen.d == 2);
  CHECK_FALSE(only_style("{op: transform, in: {op: style, in: " + unit_circle + ", fill: red}, scale: 4}").has_width);
}

TEST_CASE("style changes only what it is given") {
  const Style style = only_style("{op: style, in: {op: style, in: " + unit_circle +
                                 ", fill: red, dash: 2, cap: round}, stroke: none, dash: none}");
  CHECK(style.fill.color.hex() == "#ff0000");
  CHECK(style.stroke.cap == render::Cap::round);
  CHECK_FALSE(style.stroke.paint.visible());
  CHECK(style.stroke.dashes.empty());
}

TEST_CASE("subdivide makes chords by Wang's bound, or exact parts") {
  const std::string parabola = "{op: subdivide, in: {op: bezier, points: [[0, 0], [50, 90], [100, 0]]}, ";
  CHECK(number(evaluate(parabola + "tolerance: 0.1}"), "pieces") == 32);  // 180 / 4 / 4^5 < 0.1 < 180 / 4 / 4^4
  const auto parts = only_path(parabola + "t: [0.5, 0.25, 0.5, 1]}");
  REQUIRE(parts.pieces.size() == 3);
  CHECK(end(parts.pieces[1]) == Point{50, 45});

  const auto arcs = evaluate("{op: subdivide, in: " + unit_circle + ", depth: 3}");
  CHECK(number(arcs, "pieces") == 8);
  CHECK_THAT(number(arcs, "area"), near(pi, 1e-12));
  CHECK_THAT(failure(parabola + "tolerance: 1e-300}"), mentions("tolerance"));
}

TEST_CASE("curves and points come back from the cache as they went in") {
  Project project;
  const std::string curves = "{op: style, stroke: teal, dash: [1, 2], opacity: 0.5, in: [" + unit_circle +
                             ", {op: ray, through: [[0, 0], [1, 2]]}, {op: rect, at: [0, 0], size: [1, 2]},"
                             " {op: bezier, points: [[0, 0], [1, 5], [2, 1], [3, 7], [4, 0], [5, 5]]}]}";
  const auto fresh = evaluate<CurvesValue>(curves);
  const auto cached = std::dynamic_pointer_cast<const CurvesValue>(project.evaluate_cached(curves));
  REQUIRE(cached->curves().size() == 4);
  for (std::size_t i = 0; i < 4; ++i) {
    CHECK(cached->curves()[i].paths[0].pieces == fresh->curves()[i].paths[0].pieces);
    CHECK(*cached->curves()[i].style == *fresh->curves()[i].style);
    CHECK(cached->curves()[i].style == cached->curves()[0].style);
  }
  const std::string points = "{op: style, in: [[1, 2], [3, 4]], fill: red}";
  CHECK(described(project.evaluate_cached(points)) == described(evaluate(points)));
}

}  // namespace
}  // namespace planeflow::test
