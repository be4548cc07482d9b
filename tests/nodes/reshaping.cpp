// fillet, warp and contour, against closed forms and dense samples.
#include <fmt/format.h>

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/values/curves.hpp"
#include "tests/nodes/curves.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using geometry::Curves;
using geometry::Path;
using geometry::pi;
using geometry::Piece;
using geometry::Point;

/// Path data through whole points: segments, arcs and cubics, which often touch and double back.
std::string random_path(Random& random) {
  const auto point = [&] { return fmt::format(" {} {}", 2 * random.below(6), 2 * random.below(6)); };
  std::string data = "M" + point();
  for (int i = 2 + random.below(4); i > 0; --i) {
    const int kind = random.below(4);
    data += kind < 2 ? "L" : kind == 2 ? fmt::format("A9 9 0 0 {}", random.below(2)) : "Q" + point();
    data += point();
  }
  return random.chance(0.5) ? data + "Z" : data;
}

void for_each_sample(const Curves& curves, const auto& visit) {
  for (const geometry::Shape& shape : curves) {
    for (const Path& path : shape.paths) {
      for (const Piece& piece : path.pieces) {
        for (int i = 0; i <= 8; ++i) visit(point_at(piece, i / 8.0));
      }
    }
  }
}

void require_joined(const Path& path) {
  for (std::size_t i = path.closed ? 0 : 1; i < path.pieces.size(); ++i) {
    REQUIRE(end(path.pieces[(i + path.pieces.size() - 1) % path.pieces.size()]) == start(path.pieces[i]));
  }
}

TEST_CASE("fillets have the areas of their arcs") {
  const auto area_of = [](const std::string& data, double radius) {
    return area(curves_of(fmt::format("{{op: fillet, in: {{op: path, d: {}}}, radius: {}}}", data, radius)));
  };
  CHECK_THAT(area_of("M0 0H40V20H0Z", 5), near(800 - (4 - pi) * 25, 1e-9));
  CHECK_THAT(area_of("M0 0H40V20H0Z", 50), near(400 + 100 * pi, 1e-7));
  CHECK_THAT(area_of("M0 0H4L0 3Z", 9), near(pi, 1e-7));                          // its incircle
  CHECK_THAT(area_of("M0 0H20V10H10V20H0Z", 2), near(300 - 4 * (4 - pi), 1e-9));  // five cut, one filled
  CHECK_THAT(area_of("M0 0H50V2H40V40H0Z", 4),
             near(1620 - (1 - pi / 4) * (2 + 2 * 16), 1e-7));  // the tab cramps only its own
}

TEST_CASE("a fillet makes a triangle its incircle, however thin") {
  const double width = GENERATE(300.0, 1.0, 0.1);
  const double radius = 400 * width / (400 + width + std::hypot(400, width));
  const Curves disc = curves_of(fmt::format("{{op: fillet, in: {{op: path, d: M0 0H400V{}Z}}, radius: 1000}}", width));
  CHECK_THAT(area(disc), near(pi * radius * radius, 1e-6 * radius * radius));
}

TEST_CASE("a fillet between two curves touches both") {
  // Two discs of radius 5 touch at the origin, and a disc of radius 1 that touches both has its centre at (0,
  // sqrt(11)).
  const Curves horn = curves_of("{op: fillet, in: {op: path, d: M-5 5A5 5 0 0 0 0 0A5 5 0 0 0 5 5}, radius: 1}");
  REQUIRE(horn[0].paths[0].pieces.size() == 3);
  CHECK(distance(std::get<geometry::Arc>(horn[0].paths[0].pieces[1]).center, {0, std::sqrt(11)}) < 1e-8);
}

TEST_CASE("a formula's own corners are filleted, whichever way it runs") {
  const std::string range = GENERATE("[-20, 20]", "[20, -20]");
  CHECK_THAT(length(curves_of("{op: fillet, radius: 5, in: {op: formula, x: t, y: abs(t), t: " + range + "}}")),
             near(40 * std::sqrt(2.0) - 10 + 2.5 * pi, 1e-6));
}

TEST_CASE("a fillet takes all four cusps of an astroid, and makes a lens its largest disc") {
  const std::string range = GENERATE("[0, tau]", "[1, 1 + tau]");
  const Curves astroid =
      curves_of("{op: fillet, radius: 2, in: {op: formula, x: 40 * cos(t)^3, y: 40 * sin(t)^3, t: " + range + "}}");
  CHECK(std::ranges::count_if(astroid[0].paths[0].pieces,
                              [](const auto& piece) { return std::holds_alternative<geometry::Arc>(piece); }) == 4);
  CHECK_THAT(bounds(astroid).width(), near(bounds(astroid).height(), 1e-6));
  CHECK_THAT(
      area(curves_of("{op: fillet, radius: 100, in: {op: path, d: M0 -12A13 13 0 0 1 0 12A13 13 0 0 1 0 -12Z}}")),
      near(64 * pi, 0.01));
}

TEST_CASE("a fillet of lines that are not joined warns") {
  Project project;
  project.evaluate("{op: fillet, radius: 1, in: {op: path, d: M0 0H5 M5 0V5}}");
  CHECK_THAT(project.messages(), mentions("nothing is rounded"));
}

TEST_CASE("a filleted path is joined, and tangent to each arc that was put in") {
  for (int seed = 0; seed < seeds(150); ++seed) {
    Random random(seed);
    const std::string source = "{op: path, d: " + random_path(random) + "}";
    const double radius = 0.5 + random.below(4);
    CAPTURE(source, radius);
    const Curves before = curves_of(source),
                 after = curves_of(fmt::format("{{op: fillet, in: {}, radius: {}}}", source, radius));
    const geometry::Proximity old(before, 1e-9);
    const Path& path = after[0].paths[0];
    require_joined(path);
    for (std::size_t i = 0; i < path.pieces.size(); ++i) {
      const auto* arc = std::get_if<geometry::Arc>(&path.pieces[i]);
      CHECK(old.nearest(start(path.pieces[i])).distance < 1e-6);
      if (!arc || arc->radius() > radius + 1e-6) {
        CHECK(old.nearest(point_at(path.pieces[i], 0.5)).distance < 1e-6);
      } else if (i > 0 && length(path.pieces[i - 1]) > 1e-3 && arc->radius() > 1e-3) {
        CHECK(distance(tangent_at(path.pieces[i - 1], 1), tangent_at(*arc, 0)) < 3e-3);
      }
    }
  }
}

TEST_CASE("warped curves are within the tolerance of the warped points, and these of them") {
  const auto there = [](Point p) { return Point{p.x + std::sin(p.y), p.y}; };
  const auto back = [](Point p) { return Point{p.x - std::sin(p.y), p.y}; };
  for (int seed = 0; seed < seeds(25); ++seed) {
    Random random(seed);
    const std::string source = "{op: path, d: " + random_path(random) + "}";
    CAPTURE(source);
    const Curves before = curves_of(source),
                 after = curves_of("{op: warp, in: " + source + ", to: p + (sin(p.y), 0), tolerance: 0.001}");
    REQUIRE(after[0].paths.size() == 1);
    CHECK(after[0].paths[0].closed == before[0].paths[0].closed);
    require_joined(after[0].paths[0]);
    const geometry::Proximity old(before, 1e-9), made(after, 1e-9);
    for_each_sample(before, [&](Point p) { REQUIRE(made.nearest(there(p)).distance <= 0.001); });
    for_each_sample(after, [&](Point p) { REQUIRE(old.nearest(back(p)).distance <= 0.002); });
  }
}

TEST_CASE("a warp keeps arcs, splits at jumps and refuses poles") {
  const Curves inverted = curves_of("{op: warp, in: {op: circle, center: [3, 0], radius: 1}, to: 8 * p / dot(p, p)}");
  REQUIRE(inverted[0].paths[0].pieces.size() == 1);
  CHECK_THAT(std::get<geometry::Arc>(inverted[0].paths[0].pieces[0]).radius(), near(1, 1e-9));
  const Curves fan = curves_of("{op: warp, in: {op: rect, at: [1, 0], size: [1, 90]}, to: polar(p.x, p.y)}");
  CHECK(fan[0].paths[0].pieces.size() == 4);
  CHECK_THAT(area(fan), near(0.75 * pi, 1e-9));
  CHECK(curves_of("{op: warp, in: {op: path, d: M0.5 0H3.5}, to: [p.x, floor(p.x)]}")[0].paths.size() == 4);
  CHECK_THAT(failure("{op: warp, in: {op: path, d: M-1 0H2}, to: p / dot(p, p)}"),
             mentions("pole") && mentions("from [-1, 0] to [2, 0]"));
  CHECK_THAT(failure("{op: warp, in: [[0, 0]], to: p / dot(p, p)}"), mentions("not finite at [0, 0]"));
}

TEST_CASE("a warp warns if it tears a fill, and only then") {
  const auto warning = [](const std::string& paint, const std::string& to) {
    Project project;
    project.evaluate(fmt::format(
        "{{op: warp, in: {{op: style, in: {{op: rect, at: [0.5, 0], size: [1, 1]}}, {}}}, to: {}}}", paint, to));
    return project.messages();
  };
  const std::string jump = "[p.x, p.y + 3 * floor(p.x)]";
  CHECK_THAT(warning("fill: red", jump), mentions("tears its outline open"));
  CHECK(warning("fill: none, stroke: red", jump).empty());
  CHECK(warning("fill: red", "[p.x, p.y + 3 * sin(p.x)]").empty());
}

TEST_CASE("a warp may take the angle of a line along the negative x axis") {
  // Archimedes' spiral r = θ, from its middle out to both sides.
  const Curves twisted =
      curves_of("{op: warp, in: {op: path, d: M-1 0H1}, to: 'polar(abs(p.x), angle(p) + abs(p.x) * 180 / pi)'}");
  REQUIRE(twisted[0].paths.size() == 1);
  CHECK_THAT(length(twisted), near(std::sqrt(2.0) + std::asinh(1), 1e-4));
}

TEST_CASE("contours pass a saddle where four lines cross") {
  // It is 4 cos x cos y (cos² y - cos² x).
  const Curves lines =
      curves_of("{op: contour, of: cos(p.x) * cos(3 * p.y) - cos(3 * p.x) * cos(p.y), box: [0, 0, pi, pi], levels: 0}");
  CHECK_THAT(length(lines), near(pi * (2 + 2 * std::sqrt(2.0)), 1e-3));
}

TEST_CASE("contours leave out the box's sides, and follow plateaus and seams") {
  const auto length_of = [](const std::string& keys) { return length(curves_of("{op: contour, " + keys + "}")); };
  CHECK_THAT(length_of("of: sin(pi * p.x) * sin(pi * p.y), levels: 0, box: [0, 0, 2, 2]"), near(4, 1e-3));
  CHECK_THAT(
      length_of("of: -abs(p.x - 1) - abs(p.x + 1) - abs(p.y - 1) - abs(p.y + 1), levels: -4, box: [-3, -3, 3, 3]"),
      near(8, 0.01));
  Project project;
  const auto tiled =
      project.evaluate("{op: contour, of: 'hypot(p.x % 2 - 1, p.y % 2 - 1)', levels: 0.5, box: [-2, -2, 2, 2]}");
  CHECK_THAT(number(tiled, "length"), near(4 * pi, 1e-3));
  CHECK_THAT(project.messages(), mentions("may be missed"));
}

TEST_CASE("contours find every loop, however small") {
  for (int seed = 0; seed < seeds(12); ++seed) {
    Random random(seed);
    std::vector<std::string> discs;
    double perimeter = 0;
    for (int i = 0; i < 4; ++i) {
      const double radius = std::pow(10, -random.below(4));
      discs.push_back(fmt::format("dist(p, ({}, {})) - {}", 2 + 4 * i, 2 + random.below(13), radius));
      perimeter += 2 * pi * radius;
    }
    const std::string node = fmt::format(
        "{{op: contour, of: min({}), box: [0, 0, 16, 16], levels: 0, tolerance: 1e-5}}", fmt::join(discs, ", "));
    CAPTURE(node);
    const Curves lines = curves_of(node);
    REQUIRE(lines[0].paths.size() == 4);
    for (const Path& path : lines[0].paths) {
      CHECK((path.closed && signed_area(path) < 0));
      require_joined(path);
    }
    CHECK_THAT(length(lines), near(perimeter, 3e-4));
  }
}

TEST_CASE("contours pass saddles, corners, jumps and the box's sides") {
  const auto length_of = [](const std::string& keys) {
    return length(curves_of("{op: contour, box: [-2, -2, 2, 2], tolerance: 1e-3, " + keys + "}"));
  };
  CHECK_THAT(length_of("of: p.x * p.y, levels: 0"), near(8, 0.01));
  CHECK_THAT(length_of("of: max(abs(p.x), abs(p.y)), levels: 1"), near(8, 0.01));
  CHECK_THAT(length_of("of: floor(p.x + 0.3), levels: 1"), near(4, 0.01));
  CHECK_THAT(length_of("of: 1 / (p.x - 0.3), levels: 1"), near(4, 0.01));
  CHECK_THAT(length_of("of: dist(p, (0.1, 2.99)), levels: 1"), near(2 * std::acos(0.99), 0.01));
  for_each_sample(
      curves_of("{op: contour, of: sin(3 * p.x) + cos(2 * p.y), box: [0, 0, 9, 9], levels: 0.5, tolerance: 1e-4}"),
      [](Point p) { REQUIRE_THAT(std::sin(3 * p.x) + std::cos(2 * p.y), near(0.5, 4e-4)); });
  CHECK_THAT(
      length(curves_of(
          "{op: contour, in: {op: distance_field, in: [[0, 0]], box: [-3, -3, 3, 3], size: 300}, levels: [1, 2]}")),
      near(6 * pi, 0.005));
}

}  // namespace
}  // namespace planeflow::test
