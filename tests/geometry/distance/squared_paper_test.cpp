// Offsets and bisectors of whole-number drawings, which touch all the time, against distances found by brute force.
#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/bisector.hpp"
#include "nodes/geometry/distance/offset.hpp"
#include "tests/geometry/distance/drawings.hpp"
#include "tests/support/catch.hpp"

namespace planeflow::test {
namespace {

using namespace geometry;
using distances::Join;

constexpr int paper = 10;
constexpr double tolerance = 1e-3;

using Height = std::function<double(Point)>;

Point lattice_point(Random& random) { return {1.0 * random.below(paper), 1.0 * random.below(paper)}; }

/// The result must run where `height` is `level`, with lower ground on its left and higher on its right, and enclose
/// just what is lower.
void check_level(const Curves& result, const Height& height, double level) {
  double worst = 0;
  for (const Point p : points_along(result, 6)) worst = std::max(worst, std::abs(height(p) - level));
  CHECK(worst <= tolerance);

  const Interior inside(result, tolerance);
  int misjudged = 0;
  const Point first{-4.13, -4.21};
  for (int i = 0; i < 40 * 40; ++i) {
    const Point p = first + 0.47 * Point{1.0 * (i % 40), std::floor(i / 40.0)};
    const double above = height(p) - level;
    if (std::abs(above) > tolerance && inside.contains(p) != (above < 0)) ++misjudged;
  }
  CHECK(misjudged == 0);

  int slits = 0;
  walk(result, 1, [&](const Piece& piece, double end) {
    const double t = 0.37 + 0.2 * end;
    const Point aside = 1e-7 * perpendicular(tangent_at(piece, t)), p = point_at(piece, t);
    if (!(height(p + aside) < level && height(p - aside) > level)) ++slits;
  });
  CHECK(slits == 0);
}

int count_needless_vertices(const Curves& curves) {
  int count = 0;
  for (const Shape& shape : curves) {
    for (const Path& path : shape.paths) {
      const Piece* before = &path.pieces.back();
      for (const Piece& piece : path.pieces) {
        const bool is_straight_on = is_segment(*before) && is_segment(piece) &&
                                    std::abs(cross(tangent_at(*before, 1), tangent_at(piece, 0))) < 1e-3;
        if (is_straight_on || bounds(piece).size() < 1e-5) ++count;
        before = &piece;
      }
    }
  }
  return count;
}

/// Dots, segments and circles.
struct Strokes {
  Curves curves;
  std::vector<Height> distances;

  Strokes(Random& random, int count) {
    constexpr std::array<Point, 6> ways{{{1, 0}, {0, 1}, {1, 1}, {1, -1}, {0.75, 1}, {0, 0}}};
    for (int i = 0; i < count; ++i) {
      const Point from = lattice_point(random), to = from + (1 + random.below(4)) * ways[random.below(ways.size())];
      const double radius = 1 + random.below(3);
      if (random.chance(0.25)) {
        curves.push_back({{circle(from, radius)}});
        distances.emplace_back([=](Point p) { return std::abs(distance(p, from) - radius); });
      } else {
        curves.push_back({{polyline(std::array{from, to})}});
        distances.emplace_back([=](Point p) { return distance_to_segment(p, from, to); });
      }
    }
  }

  double operator()(Point p) const {
    double least = infinity;
    for (const Height& each : distances) least = std::min(least, each(p));
    return least;
  }
};

/// Rectangles that overlap and abut, and the unit squares that they cover.
class Blocks {
 public:
  explicit Blocks(Random& random) : curves_(1 + random.below(3)) {
    for (Shape& shape : curves_) {
      shape.rule = random.chance(0.5) ? FillRule::nonzero : FillRule::evenodd;
      std::vector<Box> boxes(1 + random.below(3));
      for (Box& box : boxes) {
        box.min = lattice_point(random);
        box.max = box.min + Point{1.0 + random.below(5), 1.0 + random.below(5)};
        shape.paths.push_back(rectangle(box));
      }
      for (std::size_t i = 0; i < is_covered_.size(); ++i) {
        const auto turns = std::ranges::count_if(boxes, [&](const Box& box) { return box.contains(center(i)); });
        if (shape.rule == FillRule::nonzero ? turns > 0 : turns % 2 == 1) is_covered_[i] = true;
      }
    }
  }

  const Curves& curves() const { return curves_; }

  /// To the covered squares, or to the others. Among right angles, the joins are the unit balls of three norms.
  double distance_to(bool covered, Point p, Join join) const {
    if (!covered && !Box{{0, 0}, {side - 2, side - 2}}.contains(p)) return 0;
    double least = infinity;
    for (std::size_t i = 0; i < is_covered_.size(); ++i) {
      if (is_covered_[i] != covered) continue;
      const Point off = p - center(i), gap{std::max(std::abs(off.x) - 0.5, 0.0), std::max(std::abs(off.y) - 0.5, 0.0)};
      least = std::min(least, join == Join::round   ? norm(gap)
                              : join == Join::miter ? std::max(gap.x, gap.y)
                                                    : gap.x + gap.y);
    }
    return least;
  }

 private:
  static constexpr std::size_t side = paper + 6;

  static Point center(std::size_t i) {
    const std::size_t row = i / side;
    return {static_cast<double>(i % side) - 0.5, static_cast<double>(row) - 0.5};
  }

  Curves curves_;
  std::array<bool, side * side> is_covered_{};
};

}  // namespace

TEST_CASE("strokes on squared paper are offset to their distance") {
  for (int trial = 0; trial < 400; ++trial) {
    Random random(trial);
    // So many strokes pile up, and have their buried parts sought out.
    const Strokes strokes(random, trial % 50 == 0 ? 150 : 2 + random.below(6));
    const double r = 0.5 * (1 + random.below(5));
    CAPTURE(trial, r);
    const Curves result = distances::offset_curves(strokes.curves, std::array{r}, tolerance);
    check_level(result, std::cref(strokes), r);
    CHECK(count_needless_vertices(result) == 0);
  }
}

TEST_CASE("a sheet of squared paper so full that it is swept in slabs") {
  // Copies of one drawing, so far apart that their offsets do not meet.
  constexpr int across = 12;
  constexpr double apart = 25;
  for (int trial = 0; trial < 12; ++trial) {
    Random random(trial);
    const Strokes strokes(random, 12);
    const double r = 0.5 * (1 + random.below(3));
    CAPTURE(trial, r);
    Curves sheet;
    for (int row = 0; row < across; ++row) {
      for (int column = 0; column < across; ++column) {
        const Curves copy = transformed(strokes.curves, Affine::translation({apart * column, apart * row}));
        sheet.insert(sheet.end(), copy.begin(), copy.end());
      }
    }
    const auto in_first = [&](double x) { return x - apart * std::floor((x + 7) / apart); };
    const Curves one = distances::offset_curves(strokes.curves, std::array{r}, tolerance);
    const Curves all = distances::offset_curves(sheet, std::array{r}, tolerance);
    check_level(all, [&](Point p) { return strokes({in_first(p.x), in_first(p.y)}); }, r);
    CHECK(count_needless_vertices(all) == 0);
    CHECK_THAT(length(all), near(across * across * length(one), tolerance));
  }
}

TEST_CASE("a jagged outline is bevelled as the union of what its sides and corners sweep") {
  for (int trial = 0; trial < 6; ++trial) {
    Random random(trial);
    std::vector<Point> corners(600);
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const double angle = radians(0.6 * static_cast<double>(i));
      corners[i] = (10 + 4 * std::sin(3 * angle) + random.uniform(0, 0.1 * (1 + trial))) * direction(angle);
    }
    const double r = 2 + trial;
    CAPTURE(trial);
    Curves swept = as_curves(polyline(corners, true));
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Point a = corners[i], b = corners[(i + 1) % corners.size()], c = corners[(i + 2) % corners.size()];
      const Point out = -r * perpendicular(normalized(b - a)), next = -r * perpendicular(normalized(c - b));
      swept.push_back(polygon({a, a + out, b + out, b})[0]);
      if (cross(out, next) > 0) swept.push_back(polygon({b, b + out, b + next})[0]);
    }
    const Curves result = distances::offset_region({swept[0]}, std::array{r}, {Join::bevel}, tolerance);
    const Interior expected(swept, tolerance), found(result, tolerance);
    const Proximity edge(result, tolerance);
    int misjudged = 0;
    for (int i = 0; i < 5000; ++i) {
      const Point p = random_point(random, bounds(result).grown(1));
      if (expected.contains(p) != found.contains(p) && !edge.is_within(p, tolerance)) ++misjudged;
    }
    CHECK(misjudged == 0);
  }
}

TEST_CASE("bisectors on squared paper hold every line of equal distance, and nothing else") {
  constexpr double fine = 1e-4;
  for (int trial = 0; trial < 150; ++trial) {
    Random random(trial);
    const Strokes a(random, 1 + random.below(4)), b(random, 1 + random.below(4));
    CAPTURE(trial);
    Curves found;
    try {
      found = distances::bisector(a.curves, b.curves, {{-1, -1}, {paper, paper}}, fine);
    } catch (const Error& error) {
      CHECK_THAT(error.what(), mentions("share a stretch"));
      continue;
    }
    const auto excess = [&](Point p) { return std::abs(a(p) - b(p)); };
    double worst = 0;
    for (const Point p : points_along(found, 8)) worst = std::max(worst, excess(p));
    CHECK(worst <= 2 * fine);

    const Proximity to_found(found, fine);
    for (int i = 0; i < 4 * paper * paper; ++i) {
      const Point p = 0.5 * Point{1.0 * (i % (2 * paper)), std::floor(i / (2.0 * paper))};
      const auto is_by_an_area = [&](double angle) { return excess(p + 0.01 * direction(angle)) < 1e-12; };
      if (excess(p) > 1e-12 || std::ranges::any_of(std::array{0.3, 1.1, 1.9, 2.7, 3.5, 4.3, 5.1, 5.9}, is_by_an_area))
        continue;
      CAPTURE(p.x, p.y);
      // Beside a normal, the distances part only with the square of a step aside.
      CHECK(to_found.is_within(p, fine + std::sqrt(4 * fine * a(p))));
    }
  }
}

TEST_CASE("blocks on squared paper grow and shrink to their distance, with every join") {
  for (int trial = 0; trial < 240; ++trial) {
    Random random(trial);
    const Blocks blocks(random);
    const double size = 0.5 * (1 + random.below(4)), r = random.chance(0.5) ? size : -size;
    const auto join = static_cast<Join>(trial % 3);
    CAPTURE(trial, r, join);
    const Curves result = distances::offset_region(blocks.curves(), std::array{r}, {join}, tolerance);
    check_level(result, [&](Point p) { return r / size * blocks.distance_to(r > 0, p, join); }, r);
    CHECK(count_needless_vertices(result) == 0);
  }
}

}  // namespace planeflow::test
