// Ordering strokes: the same lines, every rule kept, and little travel.
#include "nodes/geometry/plot/order.hpp"

#include <set>

#include <tbb/task_arena.h>

#include "nodes/geometry/curve/measure.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::geometry::plot {
namespace {

using test::drawing;
using test::Random;
using test::segment;

Curves ordered(const std::vector<Path>& paths, const OrderOptions& options = {}) {
  return order(drawing(paths), std::vector<Tool>(paths.size()), options);
}

std::vector<Path> scattered(std::size_t count, int seed) {
  Random random(seed);
  std::vector<Path> paths;
  while (paths.size() < count) {
    const Point at{random.uniform(0, 1000), random.uniform(0, 1000)};
    paths.push_back(segment(at, at + Point{random.uniform(-9, 9), random.uniform(-9, 9)}));
  }
  return paths;
}

double nearest_first_travel(std::vector<Path> left) {
  double sum = 0;
  for (Point pen = start(left[0].pieces[0]); !left.empty();) {
    const auto step = [&](const Path& p) {
      return std::min(distance(pen, start(p.pieces[0])), distance(pen, end(p.pieces[0])));
    };
    const auto next = std::ranges::min_element(left, {}, step);
    sum += step(*next);
    pen = step(*next) == distance(pen, start(next->pieces[0])) ? end(next->pieces[0]) : start(next->pieces[0]);
    left.erase(next);
  }
  return sum;
}

/// The pieces that have a length, by their ends.
std::multiset<std::array<double, 4>> pieces_of(const Curves& curves, bool directed) {
  std::multiset<std::array<double, 4>> all;
  for (const Shape& shape : curves) {
    for (const Piece& piece : shape.paths[0].pieces) {
      const Point a = start(piece), b = end(piece);
      const std::array forward{a.x, a.y, b.x, b.y}, backward{b.x, b.y, a.x, a.y};
      all.insert(directed ? forward : std::min(forward, backward));
    }
  }
  return all;
}

TEST_CASE("scattered strokes take far less travel than nearest-first, at any thread count") {
  for (int seed = 0; seed < test::seeds(2); ++seed) {
    const std::vector<Path> paths = scattered(1500, seed);
    CHECK(travel(ordered(paths)) < 0.88 * nearest_first_travel(paths));
  }
  const std::vector<Path> many = scattered(12'000, 1);
  CHECK(tbb::task_arena(1).execute([&] { return travel(ordered(many)); }) == travel(ordered(many)));
}

TEST_CASE("strokes on squared paper stay the same, and never take longer than they did") {
  for (int seed = 0; seed < test::seeds(300); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const auto corner = [&] { return Point{1.0 * random.below(5), 1.0 * random.below(5)}; };
    std::vector<Path> paths;
    for (int count = 1 + random.below(40); count > 0; --count) paths.push_back(segment(corner(), corner()));
    const bool may_reverse = random.chance(0.5);
    const Curves plain = ordered(paths, {.may_reverse = may_reverse});
    REQUIRE(pieces_of(plain, !may_reverse) == pieces_of(drawing(paths), !may_reverse));
    REQUIRE(travel(plain) <= travel(drawing(paths)));

    const Curves joined = ordered(paths, {.join = 0, .may_reverse = may_reverse});
    REQUIRE_THAT(length(joined), near(length(plain), 1e-9));
    for (const Shape& a : joined) {
      for (const Shape& b : joined) {
        if (&a == &b || a.paths[0].closed || b.paths[0].closed) continue;
        REQUIRE(end(a.paths[0].pieces.back()) != start(b.paths[0].pieces.front()));
        if (may_reverse) REQUIRE(end(a.paths[0].pieces.back()) != end(b.paths[0].pieces.back()));
      }
    }
  }
}

TEST_CASE("joining bridges gaps and closes loops, but not short strokes") {
  const Curves loop =
      ordered({segment({0, 0}, {4, 0}), segment({4, 3}, {4, 0.1}), segment({4, 3}, {0, 0})}, {.join = 0.1});
  REQUIRE(loop.size() == 1);
  CHECK(loop[0].paths[0].closed);
  CHECK_THAT(length(loop), near(12, 1e-12));
  CHECK_FALSE(ordered({segment({0, 0}, {0.05, 0})}, {.join = 0.1})[0].paths[0].closed);
}

TEST_CASE("loops are entered where it suits, and keep their direction") {
  const Curves rings = ordered({circle({0, 0}, 1), circle({0, 10}, 2)});
  CHECK_THAT(travel(rings), near(7, 1e-4));
  CHECK(rings[0].paths[0].pieces.size() == 1);
  const Curves squares = ordered({rectangle({{0, 0}, {1, 1}}), rectangle({{-5, 5}, {-3, 7}})});
  CHECK_THAT(travel(squares), near(5, 1e-12));
  CHECK(signed_area(squares[0].paths[0]) + signed_area(squares[1].paths[0]) == 5);
}

TEST_CASE("nothing is cut before what lies inside it, whatever the pens") {
  for (int seed = 0; seed < test::seeds(200); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    std::vector<Path> paths;
    std::vector<Tool> tools;
    for (int count = 2 + random.below(40); count > 0; --count) {
      const Point at{1.0 * random.below(12), 1.0 * random.below(12)};
      paths.push_back(rectangle({at, at + Point{1.0 + random.below(9), 1.0 + random.below(9)}}));
      const auto pen = static_cast<std::uint32_t>(tools.size() % (1 + seed % 3));
      tools.push_back({pen, pen});
    }
    const Curves cuts = order(drawing(paths), tools, {.inner_first = true});
    REQUIRE(cuts.size() == paths.size());
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      for (std::size_t j = i + 1; j < cuts.size(); ++j) {
        const Box earlier = bounds(cuts[i]).grown(1e-9), later = bounds(cuts[j]).grown(1e-9);
        REQUIRE((!earlier.contains(bounds(cuts[j])) || later.contains(bounds(cuts[i]))));
      }
    }
  }
}

TEST_CASE("loose lines, and an outline with a tab, wait for what is inside them") {
  const Path hole = circle({5, 5}, 5);
  const Curves loose = ordered({segment({0, 0}, {10, 0}), segment({10, 10}, {10, 0}), segment({10, 10}, {0, 10}),
                                segment({0, 0}, {0, 10}), hole},
                               {.inner_first = true});
  REQUIRE(loose.size() == 2);
  CHECK(length(loose[1].paths[0]) == 40);
  const Path tabbed = polyline(std::vector<Point>{{1, 0}, {10, 0}, {10, 10}, {0, 10}, {0, 0}});
  CHECK(ordered({tabbed, hole}, {.inner_first = true})[0].paths[0].closed);
}

TEST_CASE("a pen is taken up once, unless what is inside needs it again") {
  const auto radii = [](const std::vector<std::uint32_t>& pens, bool inner_first) {
    std::vector<Path> paths;
    std::vector<Tool> tools;
    for (const std::uint32_t pen : pens) {
      paths.push_back(circle({0, 0}, static_cast<double>(pens.size() - paths.size())));
      tools.push_back({pen, pen});
    }
    std::vector<double> all;
    for (const Shape& shape : order(drawing(paths), tools, {.inner_first = inner_first}))
      all.push_back(bounds(shape).max.x);
    return all;
  };
  CHECK(radii({0, 1, 0}, false).back() == 2);
  CHECK(radii({0, 1, 0}, true) == std::vector<double>{1, 2, 3});
}

}  // namespace
}  // namespace planeflow::geometry::plot
