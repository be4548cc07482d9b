// Gradients and arrowheads, as they are drawn.
#include <fmt/core.h>

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/values/arrows.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/pen.hpp"
#include "tests/nodes/picture.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/image.hpp"
#include "tests/support/project.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using geometry::Point;

const std::string sheet = "{op: rect, at: [0, 0], size: [200, 100]}",
                  whole_sheet = ", view: [0, 0, 200, 100], width: 200";

Image painted(const std::string& paint) {
  return picture("in: {op: style, in: " + sheet + ", stroke: none, fill: '" + paint + "'}" + whole_sheet);
}

TEST_CASE("gradients from black to white are as light as CSS's formulas say") {
  using Share = double (*)(Point);
  const auto [paint, share] = GENERATE(table<std::string, Share>({
      {"linear-gradient(black, white)", [](Point p) { return p.y / 100; }},
      {"linear-gradient(to left, black, white)", [](Point p) { return 1 - p.x / 200; }},
      {"linear-gradient(to top right, black, white)", [](Point p) { return (p.x / 200 + 1 - p.y / 100) / 2; }},
      {"linear-gradient(135deg, black, white)", [](Point p) { return (p.x + p.y) / 300; }},
      {"linear-gradient(90deg, black -100%, white 100)", [](Point p) { return (p.x + 200) / 300; }},
      {"linear-gradient(black 0% 20%, gray, white)", [](Point p) { return (p.y - 20) / 80; }},
      {"linear-gradient(black, 70.71%, white)", [](Point p) { return p.y * p.y / 1e4; }},
      {"linear-gradient(black, transparent)", [](Point p) { return p.y / 100; }},
      {"repeating-linear-gradient(black 10%, white 60%)", [](Point p) { return std::fmod(p.y + 40, 50) / 50; }},
      {"radial-gradient(black, white)", [](Point p) { return std::hypot(p.x / 100 - 1, p.y / 50 - 1) / std::sqrt(2); }},
      {"radial-gradient(circle closest-side, black, white)", [](Point p) { return distance(p, {100, 50}) / 50; }},
      {"radial-gradient(circle at top left, black, white)", [](Point p) { return norm(p) / std::hypot(200, 100); }},
      {"radial-gradient(80 50% at 25% center, black, white)",
       [](Point p) { return std::hypot((p.x - 50) / 80, p.y / 50 - 1); }},
  }));
  CAPTURE(paint);
  const Image image = painted(paint);
  Random random(1);
  for (int i = 0; i < 40; ++i) {
    const int x = random.below(200), y = random.below(100);
    CHECK_THAT(image.at(x, y).green, near(255 * std::clamp(share({x + 0.5, y + 0.5}), 0.0, 1.0), 2));
  }
}

TEST_CASE("a gradient blends in its space, and by alpha") {
  CHECK_THAT(painted("linear-gradient(to right in oklab, black, white)").at(100, 50).red, near(99, 2));
  CHECK(painted("linear-gradient(red, transparent)").at(100, 50).red == 255);
}

TEST_CASE("faces, strokes and the page take gradients") {
  const std::string fade = "'linear-gradient(to right, black, white)'";
  const std::string halves = "{op: insert, in: {op: path, d: M0 0H200V100H0ZM100 0V100}}";
  const std::string level = "{op: segment, from: [0, 50], to: [200, 50]}";
  CHECK_THAT(
      picture("in: {op: fill, in: " + halves + ", at: [9, 9], color: " + fade + "}" + whole_sheet).at(50, 50).red,
      near(128, 2));
  CHECK_THAT(
      picture("in: {op: style, in: " + level + ", stroke_width: 9, stroke: " + fade + "}" + whole_sheet).at(50, 50).red,
      near(64, 2));
  CHECK_THAT(picture("in: " + sheet + ", background: " + fade + whole_sheet).at(50, 50).red, near(64, 2));
}

TEST_CASE("a broken gradient is a mistake that says what is missing") {
  const auto [paint, message] = GENERATE(table<std::string, std::string>({
      {"linear-gradient(red)", "a second colour"},
      {"linear-gradient(to middle, red, blue)", "left, right, top or bottom"},
      {"linear-gradient(red, bleu)", "has 'bleu)' where it needs a colour"},
      {"radial-gradient(circle 0, red, blue)", "radius"},
      {"conic-gradient(red, blue)", "only linear"},
  }));
  CHECK_THAT(failure("{op: style, in: " + sheet + ", fill: '" + paint + "'}"), mentions(message));
}

TEST_CASE("an SVG file's colours mix with the painted element's own") {
  Project project;
  project.write("a.svg", R"svg(<svg xmlns="http://www.w3.org/2000/svg" fill="color-mix(in srgb, currentColor, blue)">
    <rect width="200" height="100" color="oklch(62.8% 0.2577 29.23)"/></svg>)svg");
  CHECK(picture(project, "in: {op: svg, file: a.svg}" + whole_sheet).hex(9, 9) == "#800080");
}

TEST_CASE("an arrow has the area of its shaft and heads, at one opacity") {
  for (int seed = 0; seed < seeds(8); ++seed) {
    Random random(seed);
    const double width = 1 + random.below(4), length = 20 + 10 * random.below(7), heads = 1 + random.below(2);
    const Point half = length / 2 * geometry::direction(geometry::radians(15 * random.below(24)));
    CAPTURE(seed);
    const std::string arrow = fmt::format(
        "{{op: style, stroke: 'rgb(0 0 0 / 0.4)', stroke_width: {}, arrow: {}, "
        "in: {{op: segment, from: [{}, {}], to: [{}, {}]}}}}",
        width, heads == 2 ? "both" : "start", -half.x, -half.y, half.x, half.y);
    const Image image = picture("view: [-50, -50, 50, 50], width: 500, in: " + arrow);
    const double head = std::min(5 * width, length / heads);
    const double area = heads * 0.4 * head * head + (length - heads * head) * width;
    CHECK_THAT(image.ink() / 25 / 0.4, near(area, 0.01 * area));
    CHECK_THAT(number(evaluate("{op: outline, in: " + arrow + "}"), "area"), near(area, 1e-3 * area));
  }
}

TEST_CASE("heads are in the bounds, are outlined for a pen, and come back from the cache") {
  Project project;
  const auto value = project.evaluate_cached("{op: style, in: {op: path, d: M0 0H100}, stroke_width: 2, arrow: end}");
  const auto& arrow = static_cast<const nodes::CurvesValue&>(*value);
  CHECK(arrow.bounds() == geometry::Box{{0, -4}, {100, 4}});
  const geometry::Curves lines = nodes::pen_lines(arrow.curves());
  CHECK_THAT(geometry::length(lines), near(90 + 8 + 2 * std::hypot(10, 4), 1e-9));
  CHECK_THAT(signed_area(lines.at(0).paths.at(1)), near(40, 1e-9));
  project.evaluate("{op: style, in: " + sheet + ", arrow: both}");
  CHECK_THAT(project.messages(), mentions("no arrow is drawn"));
}

}  // namespace
}  // namespace planeflow::test
