// Parts from loose cut lines, and outlines that a union would swallow.
#include "nodes/geometry/plot/parts.hpp"

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/plot/swallowed.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::geometry::plot {
namespace {

using test::segment;

Path square(double x, double y, double side) { return rectangle({{x, y}, {x + side, y + side}}); }

Parts parts(std::vector<Path> paths, double gap = 0) { return parts_of({{std::move(paths)}}, gap, 1e-4); }

void check_parts(std::vector<Path> paths, std::size_t count, double wanted_area) {
  const Parts found = parts(std::move(paths));
  CHECK(found.shapes.size() == count);
  CHECK_THAT(area(found.shapes), near(wanted_area, 1e-3));
  CHECK(found.loose.empty());
}

TEST_CASE("nested outlines are material and hole in turn, also where they touch") {
  check_parts({square(0, 0, 10), square(1, 1, 8), square(2, 2, 6), square(3, 3, 4)}, 2, 100 - 64 + 36 - 16);
  check_parts({square(0, 0, 10), circle({2, 5}, 2)}, 1, 100 - 4 * pi);
  check_parts({square(0, 0, 10), circle({5, 5}, 5)}, 4, 100 - 25 * pi);
  check_parts({square(0, 0, 10), reversed(square(0, 0, 10)), square(2, 2, 1), square(2, 2, 1)}, 1, 99);
}

TEST_CASE("parts that share their cut lines are all material") {
  std::vector<Path> sheet;
  for (const double x : {0, 10, 20}) {
    for (const double y : {0, 10, 20}) sheet.insert(sheet.end(), {square(x, y, 10), circle({x + 2, y + 5}, 2)});
  }
  check_parts(sheet, 9, 900 - 36 * pi);
  check_parts({square(0, 0, 10), square(2, 2, 4), segment({2, 2}, {6, 6})}, 1, 84);
}

TEST_CASE("a line that closes nothing is told, and a hole at its end stays one") {
  const Parts found = parts({square(0, 0, 10), square(4, 4, 2), segment({0, 5}, {4, 5}),
                             polyline(std::vector<Point>{{20, 0}, {30, 0}, {30, 5}, {20, 0.25}})});
  CHECK(area(found.shapes) == 96);
  CHECK(found.loose.size() == 2);
  REQUIRE(found.narrowest_gap);
  CHECK(distance(found.narrowest_gap->first, found.narrowest_gap->second) == 0.25);
}

TEST_CASE("the narrowest gap is not one between overshoots") {
  const Bezier ring{{30, 0}, {20, 10}, {40, 10}, {30.5, 0}};
  const Parts alone = parts({{{ring}}});
  const Parts beside_a_plate =
      parts({{{ring}}, segment({-0.02, 0}, {10, 0}), segment({0, -0.02}, {0, 10}), segment({10, 0}, {0, 10})}, 0.05);
  for (const Parts& found : {alone, beside_a_plate}) {
    CHECK(found.loose.size() == 1);
    REQUIRE(found.narrowest_gap);
    CHECK_THAT(distance(found.narrowest_gap->first, found.narrowest_gap->second), near(0.5, 1e-3));
  }
  CHECK_FALSE(parts({segment({0, 0}, {1, 0})}).narrowest_gap);
}

TEST_CASE("plates come back from lines that are shuffled, doubled, short and long") {
  for (int seed = 0; seed < test::seeds(150); ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    std::vector<Path> lines;
    const int depth = 1 + random.below(5);
    double wanted = 0;
    for (int level = 0; level < depth; ++level) {
      const double side = 20 - 4 * level + random.below(2);
      wanted += level % 2 == 0 ? side * side : -side * side;
      for (const Piece& piece : square(2 * level, 2 * level, side).pieces) {
        const Point along = tangent_at(piece, 0);
        const Path line = segment(start(piece) + 0.01 * (random.below(5) - 2) * along,
                                  end(piece) + 0.01 * (random.below(5) - 2) * along);
        for (int copies = 1 + random.below(2); copies > 0; --copies)
          lines.insert(lines.begin() + random.below(static_cast<int>(lines.size()) + 1),
                       random.chance(0.5) ? line : reversed(line));
      }
    }
    const Parts found = parts(lines, 0.05);
    REQUIRE(std::ssize(found.shapes) == (depth + 1) / 2);
    REQUIRE_THAT(area(found.shapes), near(wanted, depth * 4 * 0.02 * 0.02));  // a bridge may cut a corner
    REQUIRE(found.loose.empty());
  }
}

TEST_CASE("an outline is swallowed only if its own inside and outside are both covered") {
  const auto lost = [](const Curves& curves) {
    return find_swallowed_outline(curves, [](const Shape&) { return true; });
  };
  const Path plate = square(0, 0, 10), hole = square(2, 2, 6);
  CHECK(lost({{{plate}}, {{hole}}}) == bounds(hole));
  CHECK(lost({{{plate, hole}}}));
  CHECK_FALSE(lost({{{plate, hole}, FillRule::evenodd}}));
  CHECK_FALSE(lost({{{plate, reversed(hole)}}, {{hole}}}));
  CHECK_FALSE(lost({{{plate, reversed(hole)}}, {{square(3, 3, 1)}}}));
  CHECK_FALSE(lost({{{plate}}, {{plate}}, {{square(8, 8, 4)}}}));
}

}  // namespace
}  // namespace planeflow::geometry::plot
