// Arcs and segments in place of other curves.
#include "render/plain_curves.hpp"

#include "render/layer_names.hpp"
#include "render/page.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::render {
namespace {

Path plain(const Path& path, PlainCurves kind, double tolerance) {
  Scene scene{{{Figure{.path = path}}}};
  keep_to(kind, tolerance, scene);
  return std::get<Figure>(scene.layers[0][0]).path;
}

Path path_of(const Cubic& c) {
  Path path;
  path.move_to(c[0]);
  path.cubic_to(c[1], c[2], c[3]);
  return path;
}

std::vector<Step> steps_of(const Path& path) {
  std::vector<Step> steps;
  path.for_each([&](const Step& step) {
    if (step.verb != Verb::move) steps.push_back(step);
  });
  return steps;
}

Vec place(const Step& step, double t) {
  if (step.verb == Verb::arc) return step.arc().at_angle(step.arc().angle + t * step.arc().sweep);
  return step.verb == Verb::cubic ? point_at(step.cubic(), t) : step.from + t * (step.to - step.from);
}

std::vector<Vec> samples_of(const Path& path, int each) {
  std::vector<Vec> points;
  for (const Step& step : steps_of(path)) {
    for (int i = 0; i <= each; ++i) points.push_back(place(step, 1.0 * i / each));
  }
  return points;
}

/// The farthest that any of the points is from the polyline.
double farthest(const std::vector<Vec>& points, const std::vector<Vec>& line) {
  double most = 0;
  for (const Vec p : points) {
    double least = Rect::far;
    for (std::size_t i = 1; i < line.size(); ++i) {
      const Vec d = line[i] - line[i - 1], q = p - line[i - 1];
      least = std::min(least, norm(q - (d == Vec{} ? 0 : std::clamp(dot(q, d) / dot(d, d), 0.0, 1.0)) * d));
    }
    most = std::max(most, least);
  }
  return most;
}

Vec heading(const Step& step, double t) {
  if (step.verb != Verb::arc) return step.to - step.from;
  const Arc arc = step.arc();
  const double a = arc.angle + t * arc.sweep;
  return arc.sweep * (std::cos(a) * arc.v - std::sin(a) * arc.u);
}

double corner(Vec a, Vec b) { return std::abs(std::atan2(cross(a, b), dot(a, b))); }

TEST_CASE("arcs and lines stay within the tolerance of cubics with loops, cusps and reversals") {
  constexpr double tolerance = 0.01;
  const PlainCurves kind = GENERATE(PlainCurves::arcs, PlainCurves::lines);
  for (int seed = 0; seed < test::seeds(120); ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Cubic cubic;
    for (Vec& p : cubic) p = {1.0 * random.below(4), 1.0 * random.below(seed % 4 + 1)};
    const Path curve = path_of(cubic), made = plain(curve, kind, tolerance);
    for (const Step& step : steps_of(made))
      REQUIRE((step.verb == Verb::line ||
               (kind == PlainCurves::arcs && step.verb == Verb::arc && step.arc().frame().keeps_circles())));
    REQUIRE(steps_of(made).back().to == cubic[3]);
    REQUIRE(farthest(samples_of(curve, 100), samples_of(made, 40)) <= tolerance);
    REQUIRE(farthest(samples_of(made, 5), samples_of(curve, 600)) <= tolerance);
  }
}

TEST_CASE("biarcs have no corners, are few, and are the same from either end") {
  const Cubic s{{{0, 0}, {90, 10}, {-20, 70}, {100, 100}}};
  const Path forward = plain(path_of(s), PlainCurves::arcs, 0.01),
             backward = plain(path_of({s[3], s[2], s[1], s[0]}), PlainCurves::arcs, 0.01);
  const std::vector<Step> steps = steps_of(forward), back = steps_of(backward);
  CHECK(corner(heading(steps.front(), 0), s[1] - s[0]) < 1e-9);
  CHECK(corner(heading(steps.back(), 1), s[3] - s[2]) < 1e-9);
  for (std::size_t i = 1; i < steps.size(); ++i) CHECK(corner(heading(steps[i - 1], 1), heading(steps[i], 0)) < 1e-9);
  CHECK(2 * steps.size() < steps_of(plain(path_of(s), PlainCurves::lines, 0.01)).size());
  REQUIRE(back.size() == steps.size());
  for (std::size_t i = 0; i < steps.size(); ++i) CHECK(steps[i].to == back[steps.size() - 1 - i].from);
}

TEST_CASE("a circle stays one arc, and as lines it keeps its size") {
  const Path circle = Path::circle({0, 0}, 5);
  CHECK(steps_of(plain(circle, PlainCurves::arcs, 0.1)).size() == 2);  // with its `close`
  CHECK_THAT(plain(circle, PlainCurves::lines, 0.1).hull().size().y, near(10, 1e-12));
  CHECK_THROWS_WITH(plain(circle, PlainCurves::lines, 1e-20), mentions("larger `tolerance`"));
}

TEST_CASE("layers get names that their format allows") {
  const Scene scene{std::vector<Items>(6), {"a<b & \"c\"", "Cut", "CUT", " ", "Ä", "ä"}};
  CHECK(svg_layer_name(scene, 0) == "a&lt;b &amp; &quot;c&quot;");
  CHECK(dxf_layer_names(scene) == std::vector<std::string>{"a_b & _c_", "Cut", "CUT_2", "_", "Ä", "ä_2"});
}

}  // namespace
}  // namespace planeflow::render
