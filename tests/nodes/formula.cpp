// The nodes formula and subdivide.
#include "nodes/geometry/formula/formula.hpp"

#include <fmt/core.h>

#include "engine/expression.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/values/curves.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"
#include "tests/support/random.hpp"

namespace planeflow::test {
namespace {

using geometry::pi;
using geometry::Point;

std::string formula(const std::string& x, const std::string& y, const std::string& t) {
  return fmt::format("{{op: formula, x: '{}', y: '{}', t: [{}]}}", x, y, t);
}

std::vector<geometry::Path> paths_of(const std::string& node) {
  return evaluate<nodes::CurvesValue>(node)->curves().at(0).paths;
}

engine::Expression in_t(const std::string& text) {
  return engine::Expression::parse(text, std::array{std::string("t")});
}

TEST_CASE("a formula traces what the expression language computes") {
  const std::string y = GENERATE(
      as<std::string>(), "-t^3 + 2^t - t / 3", "sin(t) * cos(t) + tan(t / 2)", "asin(t / 2) - acos(t / 3) + atan(t)",
      "atan2(t, -1)", "sqrt(t + 2) + exp(t) * log(t + 3)", "abs(t) + min(t, 0.5, -t) + max(t, 1)",
      "hypot(t, 1) + deg(t) + rad(t)", "floor(t) + 2 * ceil(t) + 4 * round(t)", "t % 0.7 + t % -0.6",
      "(t < 0) + 2 * (t >= 1) + 4 * (t > -1) + (t <= 0.5)",
      "if(floor(t) == 0 or t > 1.5, t, floor(t) != -1 and not t > 0)", "random(floor(t), 7) + (-1)^floor(t)",
      "noise(3 * t) + noise(t, 2) * noise(1, t^2, -t)");
  CAPTURE(y);
  const engine::Expression wanted = in_t(y);
  const auto curve = evaluate<nodes::CurvesValue>("{op: formula, x: t, y: '" + y + "', t: [-1.9, 1.9]}");
  double covered = 0;
  for (const geometry::Path& path : curve->curves().at(0).paths) {
    covered += bounds(path).width();
    for (const double share : {0.13, 0.57, 0.91}) {
      const Point p = point_at(path.pieces.at(0), share);
      CHECK_THAT(p.y, near(wanted(std::array{p.x}), 1e-12));
    }
  }
  CHECK_THAT(covered, near(3.8, 1e-9));
}

TEST_CASE("a superellipse is one loop with its area, however square") {
  const double n = GENERATE(0.5, 1.0, 2.5, 4.0, 10.0, 40.0);
  const std::string range = GENERATE(as<std::string>(), "0, tau", "-pi, pi", "1, 1 + tau", "tau, 0");
  CAPTURE(n, range);
  const auto axis = [n](const char* f) { return fmt::format("if({0}(t) < 0, -1, 1) * abs({0}(t))^(2 / {1})", f, n); };
  const auto loop = evaluate<nodes::CurvesValue>(formula(axis("cos"), axis("sin"), range));
  REQUIRE(loop->curves().at(0).paths.size() == 1);
  CHECK(loop->curves()[0].paths[0].closed);
  CHECK_THAT(number(loop, "area"), near(4 * std::pow(std::tgamma(1 + 1 / n), 2) / std::tgamma(1 + 2 / n), 1e-6));
}

TEST_CASE("a formula that touches the edge of a function's domain is one subpath") {
  const auto [y, length] = GENERATE(table<std::string, double>({{"acos(cos(t))", 14 * std::sqrt(2)},
                                                                {"asin(sin(t))", 14 * std::sqrt(2)},
                                                                {"sqrt(t^2)", 14 * std::sqrt(2)},
                                                                {"sqrt(1 - (abs(t) % 2 - 1)^2)", 7 * pi}}));
  CAPTURE(y);
  const auto curve = evaluate(formula("t", y, "-7, 7"));
  CHECK(number(curve, "count") == 1);
  CHECK_THAT(number(curve, "length"), near(length, 1e-5));
}

TEST_CASE("a cusp reaches its tip, and a step beside one still splits") {
  const double power = GENERATE(0.5, 0.25, 0.1, 0.02);
  const std::string place = GENERATE(as<std::string>(), "t", "t - 0.3", "t^2 - 2", "cos(t)");
  CAPTURE(power, place);
  const std::string cusp = fmt::format("abs({})^{}", place, power);
  const std::vector<geometry::Path> paths = paths_of(formula("t", cusp, "-0.7, 2"));
  REQUIRE(paths.size() == 1);
  CHECK_THAT(bounds(paths[0]).min.y, near(0, 1e-6));
  CHECK(paths_of(formula("t", fmt::format("{} + 0.001 * ({} > 0)", cusp, place), "-0.7, 2")).size() == 2);
}

TEST_CASE("a rose is closed whatever its petals, and open if it stops short") {
  const int k = GENERATE(2, 32, 64, 96, 1024);
  const std::string x = fmt::format("sin({} * t) * cos(t)", k), y = fmt::format("sin({} * t) * sin(t)", k);
  CHECK(paths_of(formula(x, y, "0, tau")).at(0).closed);
  CHECK_FALSE(paths_of(formula(x, y, "0, tau - 1e-7")).at(0).closed);
}

TEST_CASE("the enclosures and chords of noise hold its values") {
  const std::string y = GENERATE(as<std::string>(), "noise(4 * t)", "noise(3 * cos(t), 3 * sin(t))",
                                 "noise(t, 2 * t, -t^2)", "noise(2 * noise(t), 1e3 + t)");
  CAPTURE(y);
  const engine::Expression wanted = in_t(y);
  const std::vector<geometry::Path> paths = paths_of(formula("t", y, "-3, 3"));
  REQUIRE(paths.size() == 1);
  const auto& piece = std::get<geometry::FormulaPiece>(paths[0].pieces.at(0));
  Random random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const double from = random.uniform(0, 0.9), share = random.uniform(0, 1);
    const geometry::FormulaPiece part = piece.part(from, from + std::pow(10, random.uniform(-8, -1)));
    const double t = part.formula_t(share);
    REQUIRE(geometry::formula::enclose(part).box.contains(Point{t, wanted(std::array{t})}));
  }
  const std::vector<Point> corners = flatten(paths[0], 1e-4);
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const double t = std::lerp(corners[i - 1].x, corners[i].x, random.uniform(0.3, 0.7));
    REQUIRE(distance_to_segment({t, wanted(std::array{t})}, corners[i - 1], corners[i]) <= 1e-4);
  }
}

TEST_CASE("a range in degrees is traced once with a warning, or refused at its key") {
  Project project;
  CHECK_THAT(number(project.evaluate(formula("cos(t)", "sin(t)", "0, 360")), "length"), near(2 * pi, 1e-6));
  CHECK_THAT(project.messages(), mentions("radians"));
  CHECK_THAT(number(project.evaluate(formula("cos(t)", "sin(t)", "0, 3 * tau")), "length"), near(6 * pi, 1e-6));
  CHECK(project.messages().empty());
  const std::string to_side = " / cos(t % (tau / 5) - pi / 5)";
  const auto pentagon = project.evaluate(formula("cos(t)" + to_side, "sin(t)" + to_side, "0, 360"));
  CHECK_THAT(number(pentagon, "length"), near(10 * std::tan(pi / 5), 1e-6));
  CHECK(number(project.evaluate(formula("t % 1", "floor(t)", "0, 20")), "count") == 20);
  CHECK_THAT(failure(formula("t", "1e9 * sin(t)", "0, 1e9")), mentions("range of `t`"));
}

TEST_CASE("subdivide names the key that asks for too much") {
  const std::string wave = "{op: subdivide, in: {op: path, d: M0 0C30 100 70 -100 100 0}, ";
  CHECK(number(evaluate(wave + "depth: 10}"), "pieces") == 1024);
  CHECK_THAT(failure(wave + "depth: 24}"), mentions("`depth`"));
  CHECK_THAT(failure(wave + "tolerance: 1e-12}"), mentions("`tolerance`"));
  CHECK_THAT(failure(wave + "tolerance: 1e-30}"), mentions("`tolerance`"));
}

}  // namespace
}  // namespace planeflow::test
