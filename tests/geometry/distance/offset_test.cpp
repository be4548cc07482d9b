// Nearest points against brute force; strips, fields and offsets against nearest points and closed forms.
#include "nodes/geometry/distance/offset.hpp"

#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/field.hpp"
#include "nodes/geometry/distance/hairs.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/distance/measurement.hpp"
#include "nodes/geometry/distance/quadtree.hpp"
#include "nodes/geometry/distance/strands.hpp"
#include "nodes/geometry/distance/strip_tree.hpp"
#include "tests/geometry/distance/drawings.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using namespace geometry;
using namespace geometry::distances;
using namespace geometry::formula;

/// Random points, and points just to either side of the local offsets.
std::vector<Point> probes_around(const Curves& curves, double distance, double tolerance, Random& random) {
  std::vector<Point> probes;
  probes.reserve(300);
  const Box around = bounds(curves).grown(2 * distance);
  for (int i = 0; i < 300; ++i) probes.push_back(random_point(random, around));
  walk(curves, 24, [&](const Piece& piece, double t) {
    const Point normal = t == 0 || t == 1 ? direction(random.uniform(0, 2 * pi)) : perpendicular(tangent_at(piece, t));
    for (const double reach : {distance - 2 * tolerance, distance + 2 * tolerance}) {
      probes.insert(probes.end(), {point_at(piece, t) + reach * normal, point_at(piece, t) - reach * normal});
    }
  });
  return probes;
}

/// The result must follow the level where `height` is `level`, and enclose just what is below it.
void check_level(const Curves& result, const std::function<double(Point)>& height, double level, double tolerance,
                 std::span<const Point> probes) {
  double worst = 0;
  for (const Point p : points_along(result, 8)) worst = std::max(worst, std::abs(height(p) - level));
  CHECK(worst <= tolerance);
  const Interior region(result, tolerance / 10);
  double misjudged = 0;
  for (const Point p : probes) {
    if (region.contains(p) != (height(p) < level)) misjudged = std::max(misjudged, std::abs(height(p) - level));
  }
  CHECK(misjudged <= tolerance);
}

double grown_area(const Curves& region, double distance, Corners corners = {}) {
  return area(offset_region(region, std::array{distance}, corners, 1e-4));
}

bool is_covered(const BoxTree& boxes, Point p, double within) {
  bool found = false;
  boxes.search(Box{p, p}.grown(within), [&](std::uint32_t) { found = true; });
  return found;
}

}  // namespace

TEST_CASE("nearest points agree with dense sampling") {
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const Curves curves = random_drawing(random, false);
    const std::vector<Point> dense = points_along(curves, 2000);
    const Proximity proximity(curves, 1e-9);
    for (int i = 0; i < 25; ++i) {
      const Point p = random_point(random, {{-2, -2}, {10, 10}});
      double least = infinity;
      for (const Point q : dense) least = std::min(least, distance(p, q));
      const Foot foot = proximity.nearest(p);
      REQUIRE(foot.distance <= least + 1e-8);
      REQUIRE(least <= std::hypot(foot.distance, 0.02));
      REQUIRE_THAT(distance(p, foot.at), near(foot.distance, 1e-12));
    }
  }
}

TEST_CASE("measure finds spikes, lines, rays and insides") {
  CHECK_THAT(measure(spike(), std::array{Point{0.3712345, 1.5}})[0].nearest.distance, near(0.5, 1e-8));
  const Curves ray = as_curves(Path{{Line{{0, 0}, {1, 0}, true}}});
  const auto found = measure(ray, std::array{Point{1e6, 2}, Point{-3, 4}});
  CHECK_THAT(found[0].nearest.distance, near(2, 1e-9));
  CHECK(found[1].nearest.distance == 5);
  const auto in_circle = measure(as_curves(circle({1, 1}, 2)), std::array{Point{1, 1}, Point{4, 5}});
  CHECK_THAT(in_circle[0].nearest.distance, near(2, 1e-8));
  CHECK((in_circle[0].inside && !in_circle[1].inside));
}

TEST_CASE("strips hold their curves at every level, and only leaves are thin") {
  Random random(2);
  std::vector<Curves> drawings{butterfly(), spike()};
  for (int i = 0; i < 10; ++i) drawings.push_back(random_drawing(random, false));
  for (const Curves& curves : drawings) {
    const std::vector<StripNode> nodes = strip_trees(curves, 0.01);
    double chords = 0;
    for (const auto& [strip, level, children] : nodes) {
      REQUIRE((children == 0) == (std::max(strip.width(), strip.overhang()) <= 0.01));
      if (children == 0) chords += distance(strip.from, strip.to);
    }
    CHECK_THAT(chords, near(length(curves), 0.01 * length(curves)));
    for (const std::uint32_t level : {0, 2, 5, 99}) {
      const auto is_held = [&](Point p) {
        return std::any_of(nodes.begin(), nodes.end(), [&](const StripNode& node) {
          if (node.level > level || (node.level < level && node.children > 0)) return false;
          const Point axis =
              node.strip.from == node.strip.to ? Point{1, 0} : normalized(node.strip.to - node.strip.from);
          return node.strip.sides.contains(Point{dot(axis, p - node.strip.from), cross(axis, p - node.strip.from)});
        });
      };
      const std::vector<Point> points = points_along(curves, 199);
      CHECK(std::all_of(points.begin(), points.end(), is_held));
    }
  }
  CHECK_THROWS_WITH(strip_trees(limacon(), 1e-15), mentions("cannot be met"));
}

TEST_CASE("a signed field measures to the outline of the union") {
  const Curves squares{as_curves(rectangle({{0, 0}, {4, 4}}))[0], as_curves(rectangle({{2, 0}, {8, 4}}))[0]};
  const Field field = distance_field(squares, {{-2, -2}, {10, 6}}, 48, 32, Sign::negative_inside);
  for (std::size_t i = 0; i < field.distances.size(); ++i) {
    const Point p = field.center(i % 48, i / 48);
    const double depth = std::min({p.x, 8 - p.x, p.y, 4 - p.y});
    REQUIRE_THAT(field.distances[i], near(depth > 0 ? -depth : distance(Box{{0, 0}, {8, 4}}, p), 1e-4));
  }
}

TEST_CASE("offsets of random curves are the level sets of their distance") {
  for (int trial = 0; trial < seeds(150); ++trial) {
    Random random(trial);
    const Curves curves = random_drawing(random, false);
    const double r = random.chance(0.5) ? 0.5 * (1 + random.below(6)) : std::pow(10.0, random.uniform(-2, 1.5));
    const double tolerance = std::pow(10.0, random.uniform(-4.5, -2));
    CAPTURE(trial, r, tolerance);
    const Proximity source(curves, 1e-9);
    check_level(
        offset_curves(curves, std::array{r}, tolerance), [&](Point p) { return source.nearest(p).distance; }, r,
        tolerance, probes_around(curves, r, tolerance, random));
  }
}

TEST_CASE("the offset of one curve is its level set, whether or not it needs trimming") {
  // Cusps where a cubic is halved; a handle of no length; cusps of the evolute.
  std::vector<int> trials{111655, 112102, 116003, 115261, 108001, 111795, 144119, 155913};
  for (int trial = 0; trial < seeds(200); ++trial) trials.push_back(trial);
  for (const int trial : trials) {
    Random random(trial);
    const Curves curves = as_curves({{random_drawing(random, false)[0].paths[0].pieces[0]}});
    const double r = random.chance(0.5) ? 0.5 * (1 + random.below(6)) : std::pow(10.0, random.uniform(-2, 1.5));
    const double tolerance = std::pow(10.0, random.uniform(-4.5, -2));
    CAPTURE(trial, r, tolerance);
    const Proximity source(curves, 1e-9);
    check_level(
        offset_curves(curves, std::array{r}, tolerance), [&](Point p) { return source.nearest(p).distance; }, r,
        tolerance, probes_around(curves, r, tolerance, random));
  }
}

TEST_CASE("a band that closes on itself has a hole, and one that stops short has none") {
  for (const double gap : {0.9, 0.999, 1.001, 1.1}) {
    const Curves hook = as_curves({{Arc::circular({0, 0}, 10, 0, 2 * pi - 2 * std::asin(gap / 10))}});
    CHECK(offset_curves(hook, std::array{1.0}, 1e-4).at(0).paths.size() == (gap < 1 ? 2U : 1U));
  }
}

TEST_CASE("bands around nested rings, some of them buried, have the area of their closed form") {
  Curves rings(1);
  for (int i = 1; i <= 40; ++i) rings[0].paths.push_back(circle({0, 0}, 3 * i));
  CHECK_THAT(area(offset_curves(rings, std::array{1.0}, 1e-3)), near(4 * pi * 3 * 820, 1e-6));
  // A square around them all, and a hook whose inner corner is buried.
  rings[0].paths.push_back(rectangle({{-200, -200}, {200, 200}}));
  rings[0].paths.push_back(polyline(std::array<Point, 3>{{{300, 0}, {300, 10}, {310, 10}}}));
  CHECK_THAT(area(offset_curves(rings, std::array{1.0}, 1e-3)),
             near(4 * pi * 3 * 820 + (3196 + pi) + (39 + 1.25 * pi), 1e-6));
}

TEST_CASE("random regions grow and shrink to the level sets of their signed distance") {
  std::vector<int> trials{488, 1020};  // a loop that hugs the outline; a detour that could leave a crack
  for (int trial = 0; trial < seeds(80); ++trial) trials.push_back(trial);
  for (const int trial : trials) {
    Random random(trial);
    const Curves region = random_drawing(random, true);
    const double size = random.chance(0.5) ? 0.5 * (1 + random.below(4)) : std::pow(10.0, random.uniform(-2, 0.5));
    const double r = random.chance(0.5) ? size : -size, tolerance = std::pow(10.0, random.uniform(-4.5, -2));
    CAPTURE(trial, r, tolerance);
    const auto [outline, boundary] = boundary_of(region, tolerance / 4);
    const Proximity walls(boundary, 1e-9);
    const Interior inside(outline, 1e-6);
    const auto height = [&](Point p) { return (inside.contains(p) ? -1 : 1) * walls.nearest(p).distance; };
    const std::vector<Point> probes = probes_around(boundary, size, tolerance, random);
    const Curves round = offset_region(region, std::array{r}, {}, tolerance);
    check_level(round, height, r, tolerance, probes);

    // Bevels move less than round joins, and miters more than bevels but no more than their limit allows.
    const Interior bevelled(offset_region(region, std::array{r}, {Join::bevel}, tolerance), tolerance / 10);
    const Interior mitered(offset_region(region, std::array{r}, {Join::miter, 3}, tolerance), tolerance / 10);
    const auto moved = [&](const Interior& result, Point p) { return result.contains(p) == (r > 0); };
    std::vector<Point> joints;  // with the cusps inside pieces
    for (const Path* path : bounded_paths(boundary, "")) {
      joints.push_back(end(path->pieces.back()));
      for (const Strand& strand : to_strands(*path, tolerance / 8)) joints.push_back(strand.first.at);
    }
    int wrong = 0;
    for (const Point p : probes) {
      const double ahead = r > 0 ? height(p) : -height(p);
      const bool faces_joint = std::any_of(joints.begin(), joints.end(), [&](Point joint) {
        return distance(p, joint) < std::abs(ahead) + 2 * tolerance;
      });
      if (ahead > size + tolerance) wrong += moved(bevelled, p) ? 1 : 0;
      if (ahead > 3 * size + tolerance) wrong += moved(mitered, p) ? 1 : 0;
      if (ahead < size - tolerance && !faces_joint) wrong += moved(bevelled, p) && moved(mitered, p) ? 0 : 1;
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("fitted offsets lie in the proven boxes, and the boxes along them") {
  const double tolerance = 0.01;
  for (const Curves& curves : {limacon(), cardioid(), butterfly(), spike()}) {
    const std::array distances{0.1, 0.45, 1.3};
    const Curves fitted = offset_curves(curves, distances, tolerance / 10);
    CHECK(count_pieces(fitted) < 500);
    const Proximity to_fitted(fitted, 1e-6);
    for (const Arithmetic arithmetic : {Arithmetic::affine, Arithmetic::interval}) {
      const BoxCover cover = cover_offset(curves, distances, tolerance, arithmetic);
      const BoxTree boxes(cover.boxes);
      const std::vector<Point> points = points_along(fitted, 8);
      CHECK(std::all_of(points.begin(), points.end(), [&](Point p) { return is_covered(boxes, p, tolerance / 10); }));
      CHECK(std::all_of(cover.boxes.begin(), cover.boxes.end(), [&](const Box& box) {
        return distance(box.min, box.max) < tolerance && to_fitted.is_within(box.center(), 20 * tolerance);
      }));
      CHECK(cover.cache_hits > cover.evaluations / 10 * 9);
    }
  }
}

TEST_CASE("offsets have the areas of their closed forms") {
  const Curves square = as_curves(rectangle({{0, 0}, {10, 10}}));
  CHECK_THAT(grown_area(square, 2), near(180 + 4 * pi, 1e-6));
  CHECK_THAT(grown_area(square, 2, {Join::miter}), near(196, 1e-6));
  CHECK_THAT(grown_area(square, 2, {Join::miter, 1.4}), near(188, 1e-6));
  CHECK_THAT(grown_area(square, -2, {Join::bevel}), near(36, 1e-6));
  CHECK(grown_area(square, -5) == 0);
  CHECK(count_pieces(offset_region(square, std::array{2.0}, {}, 1e-4)) == 8);

  const Curves frame{{{rectangle({{0, 0}, {30, 30}}), rectangle({{10, 10}, {20, 20}})}, FillRule::evenodd}};
  CHECK_THAT(grown_area(frame, 5), near(1500 + 25 * pi, 1e-6));  // the hole closes to exactly a point
  CHECK_THAT(grown_area(frame, 5, {Join::miter}), near(1600, 1e-6));
  CHECK_THAT(area(offset_curves(square, std::array{5.0}, 1e-4)), near(300 + 25 * pi, 1e-6));
  for (const double shift : {0.0, 1e-9, 1e-6}) {  // a copy that lies on the original, or all but
    const Curves twice{square[0], as_curves(rectangle({{shift, shift}, {10 - shift, 10 - shift}}))[0]};
    CHECK_THAT(area(offset_curves(twice, std::array{1.0}, 1e-4)), near(76 + pi, 1e-3));
  }

  const Curves ell = polygon({{0, 0}, {10, 0}, {10, 4}, {4, 4}, {4, 10}, {0, 10}});
  CHECK_THAT(grown_area(ell, -1, {Join::miter}), near(28, 1e-6));
  CHECK_THAT(grown_area(ell, -1, {Join::bevel}), near(28.5, 1e-6));
  CHECK_THAT(grown_area(ell, -1), near(29 - pi / 4, 1e-6));

  const Curves washer{{{circle({0, 0}, 5), circle({0, 0}, 1)}, FillRule::evenodd}};
  CHECK_THAT(grown_area(washer, -1), near(12 * pi, 1e-6));
  CHECK_THAT(grown_area(washer, 1), near(36 * pi, 1e-6));
  CHECK_THAT(grown_area(washer, 2, {Join::miter}), near(49 * pi, 1e-6));
  CHECK_THAT(area(offset_curves(as_curves(std::array{Point{1, 2}}), std::array{3.0}, 1e-4)), near(9 * pi, 1e-6));
}

TEST_CASE("the boxes of a region's offset are on one side of it") {
  const BoxCover cover = cover_region_offset(as_curves(circle({0, 0}, 2)), std::array{-1.0}, 0.05, Arithmetic::affine);
  CHECK(cover.boxes.size() > 100);
  for (const Box& box : cover.boxes) REQUIRE_THAT(norm(box.center()), near(1, 0.075));
}

TEST_CASE("boxes and fields reach the end of a tip with tangent sides") {
  Path horn{{Bezier{{0, 0}, {200, 0}, {400, 1}}, Bezier{{400, 1}, {400, 0}}}};
  horn.close();
  const BoxTree boxes(cover_region_offset(as_curves(horn), std::array{2.0}, 0.05, Arithmetic::affine).boxes);
  CHECK(is_covered(boxes, {-2, 0}, 0));
  CHECK_THAT(distance_field(as_curves(horn), {{-4, -1}, {-2, 1}}, 1, 1, Sign::negative_inside).distances[0],
             near(3, 1e-6));
}

TEST_CASE("many copies of a curve have the band and the field of one") {
  Curves copies(500, Shape{{Path{{Arc::circular({0, 0}, 10, 0)}, true}}});
  copies.push_back({{Path{{Bezier{{20, 0}, {30, 0}}}}}});
  CHECK_THAT(area(offset_curves(copies, std::array{1.0}, 0.001)), near(40 * pi + 20 + pi, 0.15));
  CHECK_THAT(area(stroke_region(copies, {.width = 2, .cap = Cap::butt}, 0.001)), near(40 * pi + 20, 0.15));
  const Field field = distance_field(copies, {{0, -1}, {40, 1}}, 4, 1, Sign::none);
  CHECK(field.distances == std::vector<float>{5, 5, 0, 5});
}

TEST_CASE("a wheel's offset is a disc with a bar for each spoke") {
  constexpr int count = 600;
  constexpr double length = 100, r = 0.05;
  Curves wheel(1);
  for (int i = 0; i < count; ++i) wheel[0].paths.push_back({{Bezier{{0, 0}, length * direction(2 * pi * i / count)}}});
  const double parting = r / std::tan(pi / count);  // how far along a spoke its sides leave those of the next
  CHECK_THAT(area(offset_curves(wheel, std::array{r}, 1e-4)),
             near(count * (r * (2 * length - parting) + pi * r * r / 2), 0.01));
}

TEST_CASE("offsets refuse what they cannot do") {
  CHECK(offset_curves({}, std::array{1.0}, 1e-3).empty());
  CHECK_THROWS_WITH(offset_curves(limacon(), std::array{1.0}, 1e-12), mentions("cannot be met"));
  CHECK_THROWS_WITH(offset_curves(limacon(), std::array{1e-12}, 1e-3), mentions("too small"));
  CHECK_THROWS_WITH(offset_curves(as_curves(Path{{Line{{0, 0}, {1, 0}}}}), std::array{1.0}, 1e-3), mentions("no end"));
  CHECK_THROWS_WITH(cover_offset(limacon(), std::array{1.0}, 1e-8, Arithmetic::affine), mentions("too many"));
}

}  // namespace planeflow::test
