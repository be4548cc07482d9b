// Distances along a path, against closed forms and against the lengths of its parts.
#include "nodes/geometry/curve/ruler.hpp"

#include "nodes/geometry/curve/measure.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random.hpp"

namespace planeflow::geometry {
namespace {

TEST_CASE("a ruler finds places whatever the speed") {
  const Path slow{{Bezier{{0, 0}, {0, 0}, {0, 0}, {0, 80}}}, false};
  CHECK_THAT(Ruler(slow).heading_at(20).at.y, near(20, 1e-9));
  CHECK_THAT(Ruler(slow).distance_to(0.5), near(10, 1e-9));

  const Path square = rectangle({{0, 0}, {10, 10}});
  const Ruler ruler(square);
  CHECK(ruler.heading_at(10).tangent == Point{0, 1});
  CHECK(ruler.heading_at(40).tangent == Point{0, -1});
  CHECK(ruler.stretch(10, 20).pieces.size() == 1);
  const Path corner = ruler.stretch(-3, 4);
  CHECK(start(corner.pieces.front()) == Point{0, 3});
  CHECK(end(corner.pieces.back()) == Point{4, 0});
}

TEST_CASE("a stretch is as long as its ends are apart on the ruler") {
  test::Random random(1);
  for (int round = 0; round < 200; ++round) {
    const auto whole = [&] { return Point{1.0 * random.below(4), 1.0 * random.below(4)}; };
    Path path{{Arc::elliptic({}, {2, 0}, {1, 1}, 0, 4)}, false};
    for (int i = 0; i < 3; ++i) path.pieces.emplace_back(Bezier{end(path.pieces.back()), whole(), whole(), whole()});
    const Ruler ruler(path);
    const double from = random.uniform(0, ruler.length()), to = random.uniform(from, ruler.length());
    CHECK_THAT(ruler.length(), near(length(path), 1e-6));
    CHECK_THAT(length(ruler.stretch(from, to)), near(to - from, 1e-6));
  }
}

TEST_CASE("dashes lie as in SVG") {
  const auto lengths = [](const Path& path, const std::vector<double>& pattern, double offset) {
    std::vector<double> all;
    for (const Path& dash : dashes_of(path, pattern, offset)) all.push_back(std::round(length(dash) * 1e3) / 1e3);
    return all;
  };
  const Path line{{Bezier{{0, 0}, {20, 0}}}, false};
  CHECK(lengths(line, {3, 2}, 0) == std::vector<double>{3, 3, 3, 3});
  CHECK(lengths(line, {6}, 2) == std::vector<double>{4, 6});
  CHECK(lengths(line, {6}, -7) == std::vector<double>{1, 6, 1});
  CHECK(lengths(line, {0, 10}, 0) == std::vector<double>{0, 0, 0});
  CHECK(lengths(rectangle({{0, 0}, {5, 5}}), {6, 2}, 0) == std::vector<double>{10, 6});
}

}  // namespace
}  // namespace planeflow::geometry
