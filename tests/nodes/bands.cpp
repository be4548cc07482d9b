// outline against Cairo's strokes and closed forms; weave against counting.
#include <fmt/format.h>

#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/points.hpp"
#include "tests/nodes/curves.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/image.hpp"
#include "tests/support/project.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using geometry::Curves;
using geometry::pi;
using geometry::Point;

TEST_CASE("outlines have the areas of their caps, joins and dashes") {
  const auto area_of = [](const std::string& data, const std::string& keys) {
    return area(curves_of(
        fmt::format("{{op: outline, in: {{op: style, in: {{op: path, d: {}}}, stroke_width: 10, {}}}}}", data, keys)));
  };
  CHECK_THAT(area_of("M0 0H100", "cap: square"), near(1100, 1e-6));
  CHECK_THAT(area_of("M0 0H100", "cap: round, dash: [0, 25]"), near(5 * 25 * pi, 1e-3));
  CHECK_THAT(area_of("M0 0H50V50", "join: miter"), near(1000, 1e-6));
  CHECK_THAT(area_of("M0 0H50V50", "join: round"), near(975 + 25 * pi / 4, 1e-6));
  CHECK_THAT(area_of("M0 0H50V50H0Z", "join: bevel"), near(2000 - 50, 1e-6));
  CHECK_THAT(area_of("M-2 0A2 2 0 0 0 2 0A2 2 0 0 0 -2 0Z", "cap: butt"), near(49 * pi, 1e-6));
  CHECK_THAT(area_of("M3 3h0", "cap: square"), near(100, 1e-4));
  CHECK(area_of("M3 3h0", "cap: butt") == 0);
}

TEST_CASE("an outline looks like its stroke") {
  constexpr int size = 160;
  for (int seed = 0; seed < seeds(40); ++seed) {
    Random random(seed);
    std::string data = "M4 4";
    for (int i = 1 + random.below(4); i > 0; --i) {
      data +=
          fmt::format("{} {} {}", random.chance(0.7) ? "L" : "A6 6 0 0 1", 2 * random.below(5), 2 * random.below(5));
    }
    const std::string stroke = fmt::format(
        "{{op: transform, scale: [1, {}], in: {{op: style, in: {{op: path, d: {}{}}}, stroke_width: {}, cap: {}, join: "
        "{}, dash: {}}}}}",
        random.chance(0.2) ? 0.5 : 1, data, random.chance(0.3) ? "Z" : "", 1 + random.below(3),
        std::array{"butt", "round", "square"}[random.below(3)], std::array{"miter", "round", "bevel"}[random.below(3)],
        random.chance(0.25) ? "[2.3, 1.4]" : "none");
    CAPTURE(stroke);
    const Project project;
    REQUIRE(project
                .render(fmt::format(
                    "nodes:\n  a: &page {{op: render, in: {0}, view: [-6, -6, 14, 14], width: {1}, file: a.png}}\n"
                    "  b: {{<<: *page, in: {{op: outline, in: {0}}}, file: b.png}}",
                    stroke, size))
                .status == 0);
    const Image a(project.read("a.png")), b(project.read("b.png"));
    int opposite = 0;
    for (int y = 0; y < size; ++y) {
      for (int x = 0; x < size; ++x)
        opposite += std::minmax({a.hex(x, y), b.hex(x, y)}) == std::pair<std::string, std::string>{"#000000", "#ffffff"}
                        ? 1
                        : 0;
    }
    CHECK(opposite == 0);
  }
}

std::string woven(const std::string& strands, const std::string& keys) {
  return "{op: weave, in: " + strands + ", " + keys + "}";
}

TEST_CASE("a stroke of next to no width is left out of an outline, and its fill is kept") {
  Project project;
  const auto left = project.evaluate(
      "{op: outline, in: {op: style, in: {op: rect, at: [0, 0], size: [3, 2]}, fill: red, stroke: black, stroke_width: "
      "1e-16}}");
  CHECK(number(left, "area") == 6);
  CHECK_THAT(project.messages(), mentions("too thin"));
}

TEST_CASE("in a weave each crossing cuts one strand, and each stretch lies over one") {
  for (int seed = 0; seed < seeds(15); ++seed) {
    Random random(seed);
    // Each ring crosses its neighbours in the row twice, and no other.
    const int rings = 2 + random.below(4);
    std::string strands = "[";
    for (int i = 0; i < rings; ++i)
      strands += fmt::format("{{op: circle, center: [{}, {}], radius: 10}}, ", 13 * i, random.below(4));
    strands += "{op: formula, x: 100 + 5 * (sin(t) + 2 * sin(2 * t)), y: 5 * (cos(t) - 2 * cos(2 * t)), t: [0, tau]}]";
    CAPTURE(strands);
    const auto crossings = evaluate<nodes::PointsValue>("{op: intersect, in: " + strands + "}")->points();
    const std::string flip = random.chance(0.5) ? "true" : "false";
    const Curves bands = curves_of(woven(strands, "width: 1, gap: 0.3, flip: " + flip));
    REQUIRE(bands.size() == crossings.size());
    CHECK(curves_of(woven(strands, "width: 0, gap: 0.3")).size() == crossings.size());
    for (const geometry::Shape& band : bands) {
      const geometry::Interior inside({band}, 1e-4);
      CHECK(band.paths.size() == 1);
      CHECK(std::ranges::count_if(crossings, [&](Point p) { return inside.contains(p); }) == 1);
    }
  }
}

TEST_CASE("a closed strand always alternates, even if it starts on a crossing") {
  for (const auto& [a, b] : {std::pair(1, 2), {3, 2}, {3, 4}, {5, 4}, {5, 6}}) {
    Project project;
    const auto knot = project.evaluate(
        woven(fmt::format("{{op: formula, x: 60 * sin({} * t), y: 40 * sin({} * t), t: [0, tau]}}", a, b), "width: 0"));
    CHECK(number(knot, "count") == 2 * a * b - a - b);
    CHECK(project.messages().find("warning") == std::string::npos);
  }
}

TEST_CASE("a strand that ends on its own start is woven as a closed one") {
  const std::string flip = GENERATE("true", "false");
  const Curves eight = curves_of(woven("{op: path, d: M0 0L4 4V-4L-4 4V-4L0 0}", "width: 0, gap: 1, flip: " + flip));
  CHECK(eight.size() == 1);
  CHECK_THAT(length(eight), near(16 + 16 * std::sqrt(2.0) - 2, 1e-6));
}

TEST_CASE("the stretches of a tight knot of one strand do not overlap, and fill its band") {
  const int petals = GENERATE(3, 4);
  // From a point that all passes go through, to where the bands in the middle part.
  const double spread = GENERATE(0.0, 0.01, 0.1, 2.0, 2.5, 4.0);
  CAPTURE(petals, spread);
  const std::string rose = fmt::format(
      "{{op: formula, x: {0} * cos({1} * t) + 15 * cos(t), y: {0} * sin({1} * t) - 15 * sin(t), t: [0, tau]}}",
      15 + spread, petals - 1);
  const Curves stretches = curves_of(woven(rose, "width: 4"));
  const double band = area(curves_of("{op: offset, in: " + rose + ", distance: 2}"));
  const double shown = area(curves_of("{op: boolean, mode: union, in: " + woven(rose, "width: 4") + "}"));
  CHECK_THAT(area(stretches), near(shown, 0.01));
  // Four petals also cross in pairs beside the middle. Until they part there, three bands hide each other in turn.
  if (petals == 3 || spread == 0 || spread > 2) CHECK_THAT(shown, near(band, 0.2));
}

TEST_CASE("bands that change places while they overlap get a warning") {
  const int depth = GENERATE(3, 9);
  Project project;
  project.evaluate(woven(fmt::format("{{op: path, d: M-30 0H30 M-20 12L0 -{}L20 12}}", depth), "width: 4, gap: 1"));
  CHECK((project.messages().find("notch") != std::string::npos) == (depth < 4));
}

TEST_CASE("crossings too near each other to be seen apart are one") {
  CHECK(curves_of(woven("{op: path, d: M-30 0H30 M-15 -26L15 26 M15.1 -26L-15 26}", "width: 4, gap: 0.6")).size() == 5);
}

TEST_CASE("of many bands through one point, the first that is near a place shows there, or hides the rest") {
  for (int seed = 0; seed < seeds(4); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    constexpr double width = 2, doubt = 0.01;
    const double gap = seed % 2 == 0 ? 0 : 0.4;
    std::vector<Point> ways;
    // A hidden stub. All meet it at its very start, and so are stacked in the order of drawing.
    std::string data = "M0 0L0.3 -0.001";
    for (int i = 0; i < 40; ++i) {
      const Point far =
          (i % 13 == 5 ? 40 : 300) * geometry::direction(pi * (i * 17 % 40 + random.uniform(0, 0.5)) / 40);
      const Point tip{std::round(far.x), std::round(far.y)};
      ways.push_back(normalized(tip));
      data += fmt::format("M{} {}L{} {}", -tip.x, -tip.y, tip.x, tip.y);
    }
    const Curves bands = curves_of(
        woven("{op: path, d: " + data + "}", fmt::format("width: {}, gap: {}, tolerance: 0.001", width, gap)));
    std::vector<geometry::Interior> insides;
    for (const geometry::Shape& band : bands) insides.emplace_back(Curves{band}, 1e-4);
    for (int probe = 0; probe < 500; ++probe) {
      const Point p = random.uniform(0, 19) * geometry::direction(random.uniform(0, 2 * pi));
      const auto aside = [p](Point way) { return std::abs(cross(way, p)) - width / 2; };
      if (std::ranges::any_of(
              ways, [&](Point way) { return std::min(std::abs(aside(way)), std::abs(aside(way) - gap)) < doubt; }))
        continue;
      const auto first = std::ranges::find_if(ways, [&](Point way) { return aside(way) < gap; });
      const int shown = first != ways.end() && aside(*first) < 0 ? 1 : 0;
      CAPTURE(p.x, p.y);
      CHECK(std::ranges::count_if(insides, [p](const auto& inside) { return inside.contains(p); }) == shown);
    }
  }
}

TEST_CASE("a weave stops a gap short of the band above, at any angle") {
  const std::string cross = "{op: path, d: M-20 0H20 M-12 -16L12 16}";
  CHECK_THAT(area(curves_of(woven(cross, "width: 2, gap: 0.5"))), near(160 - 2 * 3 / 0.8, 1e-3));
  CHECK_THAT(length(curves_of(woven(cross, "width: 0, gap: 1"))), near(80 - 2 / 0.8, 1e-6));
}

TEST_CASE("a weave copes with triple points, tangencies, ends, curls and doubles") {
  const auto count = [](const std::string& data) {
    return curves_of(woven("{op: path, d: " + data + "}", "width: 1, gap: 0.25")).size();
  };
  CHECK(count("M-9 0H9 M0 -9V9 M-9 -9L9 9") == 5);
  CHECK(count("M-9 0H9 M-5 5A5 5 0 0 1 5 5") == 3);
  CHECK(count("M0 9V0 M-9 0H9") == 2);
  CHECK(count("M-9 0H5V5H0V-9") == 2);
  CHECK(count("M-9 0H9 M0 -9V9 M-9 0H9") == 3);
  CHECK(count("M-9 -5L9 5V-5L-9 5Z") == 1);
  CHECK_THAT(area(curves_of(woven("{op: path, d: M-9 0H5V5H0V-9}", "width: 1, gap: 0.25"))), near(38 - 1.5, 1e-3));
  Project project;
  project.evaluate(woven("{op: path, d: M-9 0H9 M0 -9V0H4V9}", "width: 1"));
  CHECK_THAT(project.messages(), mentions("run along each other"));
}

}  // namespace
}  // namespace planeflow::test
