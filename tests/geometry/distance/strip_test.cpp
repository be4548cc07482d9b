// Strips against 113-bit arithmetic.
#include <boost/multiprecision/cpp_bin_float.hpp>

#include "nodes/geometry/distance/strip_tree.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using namespace geometry;
using Precise = boost::multiprecision::cpp_bin_float_quad;

Precise precise_coordinate(const Bezier& curve, double Point::* axis, double t) {
  std::vector<Precise> row;
  for (const Point& p : curve.points()) row.emplace_back(p.*axis);
  for (; row.size() > 1; row.pop_back()) {
    for (std::size_t i = 0; i + 1 < row.size(); ++i) row[i] += t * (row[i + 1] - row[i]);
  }
  return row.front();
}

bool holds(const distances::Strip& strip, const Bezier& curve, double t) {
  const Point axis = normalized(strip.to - strip.from);
  const Precise x = precise_coordinate(curve, &Point::x, t) - strip.from.x;
  const Precise y = precise_coordinate(curve, &Point::y, t) - strip.from.y;
  const Precise along = axis.x * x + axis.y * y, across = axis.x * y - axis.y * x;
  return strip.sides.min.x <= along && along <= strip.sides.max.x && strip.sides.min.y <= across &&
         across <= strip.sides.max.y;
}

/// A Chebyshev polynomial across a segment: the curve stays within 1 of it, and its control points swing by 1e9.
Bezier wave_of_degree_32(Random& random) {
  constexpr int n = Bezier::max_degree;
  std::vector<Point> points;
  double height = random.uniform(0.5, 1);
  for (int k = 0; k <= n; ++k) {
    points.push_back({10.0 * k / n, height});
    height *= -(2.0 * (n - k) - 1) / (2 * k + 1);
  }
  return Bezier(points).transformed(Affine::rotation(random.uniform(0, 7)));
}

TEST_CASE("the strips of a Bézier of the highest degree hold it") {
  const int seed = GENERATE(range(0, seeds(3)));
  Random random(seed);
  const Bezier curve = wave_of_degree_32(random);
  double from = 0;  // where the last leaf ended: a strip's descendants follow it
  for (const auto& [strip, level, children] : distances::strip_trees(as_curves(Path{{curve}}), 0.05)) {
    const double step = std::ldexp(1, -static_cast<int>(level));
    for (const double share : {0.0, 0.5, 1.0}) REQUIRE(holds(strip, curve, from + share * step));
    if (children == 0) from += step;
  }
  CHECK(from == 1);
}

}  // namespace
}  // namespace planeflow::test
