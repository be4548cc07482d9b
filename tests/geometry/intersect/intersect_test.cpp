// Meetings of every kind of curve, against closed forms, planted answers and brute force.
#include "nodes/geometry/intersect/intersect.hpp"

#include <fmt/core.h>

#include "nodes/geometry/curve/approximate.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

using namespace planeflow::geometry;
using namespace planeflow::geometry::intersect;
using planeflow::test::Random;
using planeflow::test::seeds;

namespace {

Path path_of(Piece piece) { return {{std::move(piece)}}; }
Path through(std::initializer_list<Point> points, bool closed = false) { return polyline(points, closed); }
Curves drawing(std::vector<Path> paths) { return {Shape{std::move(paths)}}; }

/// A letter for each meeting's kind, in alphabetical order.
std::string kinds(const std::vector<Meeting>& meetings) {
  std::string letters;
  for (const Meeting& meeting : meetings) letters += "tco"[static_cast<int>(meeting.kind)];
  std::sort(letters.begin(), letters.end());
  return letters;
}

Point point_on(const Path& path, double t) {
  const double piece = std::clamp(std::floor(t), 0.0, static_cast<double>(path.pieces.size() - 1));
  return point_at(path.pieces[static_cast<std::size_t>(piece)], t - piece);
}

Bezier random_bezier(Random& random, int degree) {
  std::vector<Point> points(degree + 1);
  for (Point& p : points) p = {random.uniform(0, 100), random.uniform(0, 100)};
  return Bezier(points);
}

/// The paths must meet in these kinds and places however they are turned, moved, scaled, reversed and ordered.
void check_meetings(const std::vector<Path>& paths, const std::string& wanted, const std::vector<Point>& places,
                    int trials = 24) {
  Random random(1);
  for (int trial = 0; trial < trials; ++trial) {
    const double scale = std::pow(10, random.uniform(-4, 4));
    const Affine matrix = trial == 0 ? Affine{}
                                     : Affine::scaling(scale, scale) * Affine::rotation(random.uniform(0, 7)) *
                                           Affine::translation({random.uniform(-300, 300), 70});
    std::vector<Path> moved;
    moved.reserve(paths.size());
    for (const Path& path : paths) {
      moved.push_back(transformed(trial > 0 && random.chance(0.5) ? reversed(path) : path, matrix));
    }
    if (trial % 2 == 1) std::reverse(moved.begin(), moved.end());
    const std::vector<Meeting> found = intersect::intersect(drawing(moved));
    const double size = bounds(drawing(moved)).size();
    CAPTURE(trial);
    REQUIRE(kinds(found) == wanted);
    for (const Meeting& meeting : found) {
      for (const int side : {0, 1}) {
        CHECK(distance(point_on(moved[meeting.paths[side]], meeting.t[side]), meeting.at) <= 3e-9 * size);
      }
    }
    for (const Point place : places) {
      const auto is_there = [&](const Meeting& meeting) {
        return distance(meeting.at, matrix(place)) <= (meeting.kind == MeetingKind::touch ? 1e-6 : 1e-9) * size;
      };
      CAPTURE(place.x, place.y);
      CHECK(std::any_of(found.begin(), found.end(), is_there));
    }
  }
}

const Bezier arch{{0, 0}, {50, 100}, {100, 0}};  // y = 50 - (x - 50)^2 / 50

Path level(double y) { return through({{-10, y}, {120, y}}); }

}  // namespace

TEST_CASE("a line crosses, touches or misses a parabola") {
  check_meetings({path_of(arch), level(42)}, "cc", {{30, 42}, {70, 42}});
  check_meetings({path_of(arch), level(50)}, "t", {{50, 50}});
  check_meetings({path_of(arch.part(0.13, 0.9)), level(50)}, "t", {{50, 50}});
  check_meetings({path_of(arch), level(50 - 2e-6)}, "cc", {{49.99, 50 - 2e-6}, {50.01, 50 - 2e-6}});
  check_meetings({path_of(arch), level(50 + 2e-6)}, "", {});
}

TEST_CASE("a tangency of higher order is one meeting, of the right kind") {
  const Bezier cubic{{0, -50}, {30, 50}, {60, -50}, {90, 50}};
  const Bezier quartic{{0, 50}, {25, -50}, {50, 50}, {75, -50}, {100, 50}};
  check_meetings({path_of(cubic.part(0.1, 1)), level(0)}, "c", {});
  check_meetings({path_of(quartic.part(0.1, 1)), level(0)}, "t", {});
}

TEST_CASE("corners and ends cross or touch by the order of the branches") {
  check_meetings({through({{0, -5}, {5, 0}, {3, 7}}), level(0)}, "c", {{5, 0}});
  check_meetings({through({{0, 5}, {5, 0}, {9, 7}}), level(0)}, "t", {{5, 0}});
  check_meetings({through({{5, 0}, {9, 7}, {0, 5}}, true), level(0)}, "t", {{5, 0}});
  check_meetings({through({{5, 0}, {9, 7}, {9, -7}}, true), level(0)}, "cc", {{5, 0}, {9, 0}});
  check_meetings({through({{5, 0}, {9, 7}}), level(0)}, "t", {{5, 0}});
  check_meetings({through({{120, 0}, {130, 0}}), level(0)}, "t", {{120, 0}});
  check_meetings({path_of(Bezier{{5, 0}, {5, 0}, {20, 0}, {30, 30}}), level(0)}, "t", {{5, 0}});
  check_meetings({through({{0, -5}, {5, 0}, {5, 0}, {3, 7}}), level(0)}, "c", {{5, 0}});
  check_meetings({through({{0, -1e-3}, {100, 1e-3}}), level(0)}, "c", {{50, 0}});
}

TEST_CASE("where many curves cross, the point is that of the first pair, however they round") {
  for (const Point hub : {Point{3, 4}, Point{-4, 3}, Point{4, -3}}) {
    std::vector<Path> paths{circle({0, 0}, 5)};
    for (int k = 0; k < 9; ++k) {
      const Point way = hub / 8 + (k - 4) / 64.0 * perpendicular(hub);
      paths.push_back(through({hub - (k % 3 + 1) * way, hub + way}));
    }
    const std::vector<Meeting> meetings = intersect::intersect(drawing(paths));
    REQUIRE(kinds(meetings) == "c");
    CHECK(meetings[0].paths == std::array<std::uint32_t, 2>{0, 1});
  }
}

TEST_CASE("a shared stretch gives its two ends") {
  check_meetings({path_of(arch), path_of(arch)}, "oo", {{0, 0}, {100, 0}});
  check_meetings({path_of(arch.part(0, 0.7)), path_of(arch.part(0.3, 1))}, "oo", {{30, 42}, {70, 42}});
  check_meetings({path_of(arch), Path{{arch.part(0.3, 0.41), arch.part(0.41, 0.7), Bezier{{70, 42}, {70, 90}}}}}, "oo",
                 {{30, 42}, {70, 42}});
  check_meetings({path_of(Bezier{{5, 0}, {5, 0}, {20, 0}, {30, 0}}), level(0)}, "oo", {{5, 0}, {30, 0}});
  check_meetings({circle({0, 0}, 5), path_of(Arc::circular({0, 0}, 5, -pi / 2, pi))}, "oo", {{0, -5}, {0, 5}});
  check_meetings({rectangle({{0, 0}, {4, 4}}), rectangle({{4, 1}, {8, 9}})}, "oo", {{4, 1}, {4, 4}});
  check_meetings({circle({0, 0}, 5), circle({0, 0}, 5)}, "o", {});
}

TEST_CASE("a near copy crosses where the difference runs along the curve") {
  for (const double by : {5e-7, 1e-5, 1e-3}) {
    const Curves curve = as_curves(path_of(arch));
    const auto moved = [&](Point step) { return transformed(curve, Affine::translation(by * step)); };
    CHECK(intersect::intersect(curve, moved({0, 1})).empty());
    const std::vector<Meeting> found = intersect::intersect(curve, moved({1, 0.4}));
    REQUIRE(kinds(found) == "c");
    CHECK_THAT(found[0].at.x, near(40 + by / 2, 1e-4));
  }
}

TEST_CASE("pieces that join smoothly touch at their very ends") {
  const auto found = intersect::intersect(
      drawing({path_of(Bezier{{133.146, 7.857}, {133.344, 7.992}, {133.533, 8.136}, {133.722, 8.28}}),
               path_of(Bezier{{133.722, 8.28}, {133.911, 8.424}, {134.1, 8.568}, {134.28, 8.721}}),
               path_of(Bezier{{134.28, 8.721}, {134.28, 8.721}, {140, 60}, {0, 200}})}));
  REQUIRE(kinds(found) == "tt");
  for (const Meeting& meeting : found) CHECK(meeting.t == std::array{1.0, 0.0});
}

TEST_CASE("a path meets itself, but not at its joints or cusps") {
  check_meetings({through({{0, 0}, {10, 10}, {10, 0}, {0, 10}}, true)}, "c", {{5, 5}});
  check_meetings({path_of(Bezier{{0, 0}, {150, 70}, {-50, 70}, {100, 0}})}, "c", {{50, 30}});
  check_meetings({path_of(Bezier{{0, 0}, {90, 60}, {0, 60}, {90, 0}})}, "", {});
  check_meetings({path_of(Bezier{{0, 0}, {90, 60}, {0, 60}, {90, 0}}.part(0.07, 1))}, "", {});
  check_meetings({Path{{Arc::circular({0, 5}, 5, -pi, pi / 2), Arc::circular({0, -5}, 5, pi / 2, pi / 2)}}}, "", {});
  check_meetings({circle({1, 2}, 3)}, "", {});
  check_meetings({through({{0, 0}, {10, 0}, {4, 0}, {4, 5}})}, "oo", {{4, 0}, {10, 0}});
}

TEST_CASE("circles and ellipses meet as closed forms say") {
  check_meetings({circle({0, 0}, 5), circle({6, 0}, 5)}, "cc", {{3, 4}, {3, -4}});
  check_meetings({circle({0, 0}, 5), circle({6, 8}, 5)}, "t", {{3, 4}});
  check_meetings({circle({0, 0}, 10), circle({0.06, 0.08}, 9.9)}, "t", {{6, 8}});
  check_meetings({circle({0, 0}, 3), path_of(Arc::elliptic({0, 0}, {5, 0}, {0, 3}, 1, 2 * pi))}, "tt",
                 {{0, 3}, {0, -3}});
  check_meetings({circle({50, 45}, 5), path_of(arch)}, "t", {{50, 50}});
}

TEST_CASE("lines and rays meet anywhere") {
  const Path axis = path_of(Line{{0, 0}, {1, 0}}), ray = path_of(Line{{0, 0}, {1, 0}, true});
  check_meetings({axis, path_of(Line{{0, 1}, {1, 0.99}})}, "c", {{100, 0}});
  check_meetings({axis, path_of(Line{{0, 1}, {1, 1}})}, "", {});
  check_meetings({ray, circle({0, 0}, 50)}, "c", {{50, 0}});
  check_meetings({axis, circle({-20, 5}, 5)}, "t", {{-20, 0}});
  check_meetings({axis, through({{5, 0}, {9, 0}})}, "oo", {{5, 0}, {9, 0}});
  check_meetings({ray, path_of(Line{{7, 0}, {6, 0}, true})}, "oo", {{0, 0}, {7, 0}});
  check_meetings({ray, path_of(Line{{0, 0}, {-6, 0}, true})}, "t", {{0, 0}});
  check_meetings({ray, path_of(Line{{0, 1}, {0, 2}})}, "t", {{0, 0}});
}

TEST_CASE("formulas meet like any other curve") {
  using namespace planeflow::test;
  const auto only = [](const Curves& curves) { return curves.at(0).paths.at(0); };
  check_meetings({only(limacon())}, "c", {{0, 0}}, 3);
  check_meetings({only(cardioid())}, "", {}, 3);
  check_meetings({only(cardioid()), circle({0, 0}, 2)}, "t", {{-2, 0}}, 3);
  check_meetings({only(graph_of([](Term t) { return 50 - 0.02 * pow(t - 50, 2); }, 30, 70)), path_of(arch)}, "oo",
                 {{30, 42}, {70, 42}}, 3);
  check_meetings({only(graph_of([](Term t) { return abs(t - 3.3); }, 0, 9)), level(0)}, "t", {{3.3, 0}}, 3);
  const double half_width = std::sqrt(std::log(2.0)) * 1e-6;
  check_meetings({only(spike()), through({{0, 0.5}, {1, 0.5}})}, "cc",
                 {{0.3712345 - half_width, 0.5}, {0.3712345 + half_width, 0.5}}, 3);
}

TEST_CASE("meetings at one place are one") {
  std::vector<Path> star(30);
  for (int i = 0; i < 30; ++i) star[i] = through({-3 * direction(0.1 * i), 5 * direction(0.1 * i)});
  check_meetings(star, "c", {{0, 0}});
}

TEST_CASE("thousands of copies meet where two do") {
  std::vector<Path> paths;
  paths.reserve(6001);
  for (int i = 0; i < 6000; ++i) paths.push_back(transformed(circle({0, 0}, 5), Affine::rotation(2 * pi * (i % 7))));
  paths.push_back(through({{-10, 3}, {10, 3}}));
  const std::vector<Meeting> meetings = intersect::intersect(drawing(paths));
  REQUIRE(meetings.size() == 3);
  for (const Meeting& meeting : meetings) {
    const bool crosses = meeting.kind == MeetingKind::cross;
    CHECK(meeting.paths == std::array<std::uint32_t, 2>{0, crosses ? 6000U : 1U});
    CHECK(distance(Point{std::abs(meeting.at.x), meeting.at.y}, crosses ? Point{4, 3} : Point{5, 0}) < 1e-8);
  }
}

TEST_CASE("two drawings each count their own paths, and do not meet themselves") {
  const auto found = intersect::intersect(drawing({through({{0, 0}, {9, 9}}), through({{0, 9}, {8, 1}, {8, -3}})}),
                                          drawing({through({{4, -2}, {12, -2}})}));
  REQUIRE(found.size() == 1);
  CHECK(found[0].paths == std::array<std::uint32_t, 2>{1, 0});
  CHECK(found[0].t == std::array{1.75, 0.5});
  CHECK(intersect::intersect({}, drawing({level(0)})).empty());
  CHECK(intersect::intersect({}).empty());
}

TEST_CASE("random curves cross as often as their chords do") {
  Random random(2);
  for (int trial = 0; trial < 100; ++trial) {
    const Path a = path_of(random_bezier(random, 1 + random.below(12)));
    const Path b = trial % 3 == 0 ? circle({50, 50}, random.uniform(5, 40)) : path_of(random_bezier(random, 3));
    const std::vector<Point> p = flatten(a, 1e-3), q = flatten(b, 1e-3);
    const auto straddles = [](Point from, Point to, Point c, Point d) {
      return (cross(to - from, c - from) < 0) != (cross(to - from, d - from) < 0);
    };
    std::string wanted;
    for (std::size_t i = 1; i < p.size(); ++i) {
      for (std::size_t j = 1; j < q.size(); ++j) {
        if (straddles(p[i - 1], p[i], q[j - 1], q[j]) && straddles(q[j - 1], q[j], p[i - 1], p[i])) wanted += 'c';
      }
    }
    CAPTURE(trial);
    CHECK(kinds(intersect::intersect(as_curves(a), as_curves(b))) == wanted);
  }
}

TEST_CASE("paths on a small grid, which meet in every special way, give the same answers in every position") {
  for (int seed = 0; seed < seeds(150); ++seed) {
    Random random(seed);
    std::vector<Path> paths(2);
    std::string data;
    for (Path& path : paths) {
      const auto corner = [&] { return Point{1.0 * random.below(4), 1.0 * random.below(4)}; };
      Point here = corner();
      data += fmt::format("M{} {}", here.x, here.y);
      for (int i = random.below(3); i >= 0; --i) {
        std::vector<Point> points{here};
        const int degree = 1 + random.below(3);
        data += " LQC"[degree];
        for (int k = 0; k < degree; ++k) {
          points.push_back(here = corner());
          data += fmt::format("{} {} ", here.x, here.y);
        }
        path.pieces.emplace_back(Bezier(points));
      }
    }
    CAPTURE(seed, data);
    check_meetings(paths, kinds(intersect::intersect(drawing(paths))), {}, 4);
  }
}

TEST_CASE("planted touches and overlaps are found on random curves") {
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    const Bezier curve = random_bezier(random, 2 + random.below(5));
    const double t = random.uniform(0.1, 0.5), u = random.uniform(0.55, 0.95);
    const Point p = curve.at(t), tangent = normalized(curve.velocity(t));
    const auto count_at = [&](const Path& other, Point place, MeetingKind kind) {
      const auto found = intersect::intersect(as_curves(path_of(curve)), as_curves(other));
      return std::count_if(found.begin(), found.end(), [&](const Meeting& meeting) {
        return meeting.kind == kind && distance(meeting.at, place) < 1e-4;
      });
    };
    // Next to an inflection the tangent also crosses, with less than the contact distance in between.
    const double curvature = cross(tangent, curve.derivative().velocity(t)) / dot(curve.velocity(t), curve.velocity(t));
    if (std::abs(curvature) < 1e-3) continue;
    CAPTURE(trial);
    CHECK(count_at(through({p - 9 * tangent, p + 7 * tangent}), p, MeetingKind::touch) == 1);
    CHECK(count_at(circle(p + 3 * perpendicular(tangent), 3), p, MeetingKind::touch) == 1);
    CHECK(count_at(path_of(curve.part(u, t)), p, MeetingKind::overlap) == 1);
    CHECK(count_at(path_of(curve.part(u, t)), curve.at(u), MeetingKind::overlap) == 1);
  }
}

TEST_CASE("dozens of paths through one point meet as their pairs do") {
  const int seed = GENERATE(range(0, seeds(36)));
  CAPTURE(seed);
  Random random(seed);
  const int steps = seed % 2 == 0 ? 9 : 201;
  const auto point = [&] { return Point{1.0 * random.below(steps), 1.0 * random.below(steps)}; };
  const Point hub = point();
  constexpr int count = 60;
  const auto on_rim = [&](double step) { return hub + steps * direction(2 * pi * step / count); };
  std::vector<Path> paths;
  while (paths.size() < count) {
    const Point a = point(), b = point();
    if (a == hub || b == hub || a == b) continue;
    const auto i = static_cast<double>(paths.size());
    const std::array choices{
        through({hub, a}),
        through({hub, on_rim(i), on_rim(i + (random.chance(0.02) ? 1.3 : 0.5))}, true),  // which seldom cross
        through({a, 3 * hub - 2 * a}),
        through({a, hub, b}),
        path_of(Line{hub, a, random.chance(0.3)}),
        through({on_rim(i), hub, on_rim(i + (random.chance(0.02) ? 1 : 0.5))}),
        through({a, b})};
    const Path& path = choices[random.chance(0.03) || seed / 2 % 7 == 6 ? random.below(7) : seed / 2 % 7];
    paths.push_back(random.chance(0.5) ? path : reversed(path));
  }
  const auto at_hub = [&](std::vector<Meeting> meetings) {
    std::erase_if(meetings, [&](const Meeting& meeting) { return distance(meeting.at, hub) > 1e-7; });
    return meetings;
  };
  // With a `divide`, only between the paths before it and the rest.
  const auto check = [&](const std::vector<Meeting>& found, std::size_t divide) {
    std::vector<Meeting> wanted;
    for (std::uint32_t i = 0; i < (divide > 0 ? divide : paths.size()); ++i) {
      for (std::size_t j = std::max<std::size_t>(i, divide); j < paths.size(); ++j) {
        for (Meeting meeting : i == j ? intersect::intersect(drawing({paths[i]}))
                                      : intersect::intersect(drawing({paths[i]}), drawing({paths[j]}))) {
          meeting.paths[0] = i;
          const auto same =
              std::ranges::find_if(wanted, [&](const Meeting& m) { return distance(m.at, meeting.at) < 1e-8; });
          if (same == wanted.end()) {
            wanted.push_back(meeting);
          } else if (meeting.kind > same->kind) {
            *same = meeting;
          }
        }
      }
    }
    CHECK(kinds(found) == kinds(wanted));
    REQUIRE(at_hub(found).size() == 1);
    CHECK(at_hub(found)[0].kind == at_hub(wanted)[0].kind);
    CHECK(at_hub(found)[0].paths[0] == at_hub(wanted)[0].paths[0]);
  };
  check(intersect::intersect(drawing(paths)), 0);
  check(intersect::intersect(drawing({paths.begin(), paths.begin() + 20}), drawing({paths.begin() + 20, paths.end()})),
        20);
}

TEST_CASE("of many diameters, few pairs are listed, but all crossings are counted") {
  constexpr std::size_t count = 200;
  std::vector<Path> paths;
  for (std::size_t i = 0; i < count; ++i) {
    const Point hub{3.3, -0.7}, way = direction(pi * static_cast<double>(i) / count);
    paths.push_back(through({hub - 2 * way, hub + 5 * way}));
  }
  CHECK(incidences(drawing(paths), infinity).meetings.size() < 5 * count);
  const std::vector<HubPassage> passages = incidences(drawing(paths), infinity).passages;
  CHECK(std::ranges::count(passages, count - 1, &HubPassage::crossings) == count);
  check_meetings(paths, "c", {{3.3, -0.7}}, 6);
}

TEST_CASE("a corner at a hub counts the corners that have a leg on either side of it") {
  constexpr int count = 120, directions = 150;  // so some legs overlap
  std::vector<std::pair<int, int>> legs;
  std::vector<Path> paths;
  const auto tip = [](int leg) { return direction(2 * pi * leg / directions); };
  for (int i = 0; i < count; ++i) {
    const int a = i * 37 % directions, b = (a + 1 + i * i % 140) % directions;
    legs.emplace_back(std::minmax(a, b));
    paths.push_back(through({tip(a), {0, 0}, tip(b)}));
  }
  const std::vector<HubPassage> passages = incidences(drawing(paths), infinity).passages;
  REQUIRE(passages.size() == count);
  for (const HubPassage& passage : passages) {
    const auto crosses = [&](std::pair<int, int> other) {
      const auto [first, second] = std::minmax(legs[passage.path], other);
      return first.first < second.first && second.first < first.second && first.second < second.second;
    };
    CHECK(passage.crossings == std::ranges::count_if(legs, crosses));
    CHECK(passage.t == 1);
  }
}

TEST_CASE("segments from one point along one line are not paired within their own side") {
  std::vector<Path> paths;
  for (int i = 1; i <= 10'000; ++i) paths.push_back(through({{0, 0}, {1.0 * i, 0}}));
  CHECK(kinds(intersect::intersect(drawing(paths), drawing({through({{0.5, -1}, {0.5, 1}})}))) == "c");
}

TEST_CASE("of rings in each other, those that touch meet") {
  std::vector<Path> paths;
  for (int i = 1; i <= 20; ++i)
    paths.push_back({{Arc::circular({i > 10 ? 0.6 : 0, i > 10 ? 0.8 : 0}, 100 + i, 0)}, true});
  const std::vector<Meeting> meetings = intersect::intersect(drawing(paths));
  REQUIRE(kinds(meetings) == "t");
  CHECK(distance(meetings[0].at, {-66, -88}) < 1e-3);
}
