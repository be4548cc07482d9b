// Snap rounding, against the exact checker and against answers worked out by hand.
#include <set>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/intersect/intersect.hpp"
#include "nodes/geometry/snap/phases.hpp"
#include "nodes/geometry/snap/segments.hpp"
#include "nodes/geometry/snap/urcurves.hpp"
#include "tests/geometry/snap/checker.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

using namespace planeflow::geometry;
using namespace planeflow::geometry::intersect;
using namespace planeflow::geometry::snap;
using planeflow::test::broken_guarantee;
using planeflow::test::Random;
using planeflow::test::seeds;

namespace {

Curves drawing(const std::vector<Piece>& pieces) {
  Curves curves;
  for (const Piece& piece : pieces) curves.push_back({{Path{{piece}}}});
  return curves;
}

std::vector<Piece> fragments(const Curves& curves) {
  std::vector<Piece> all;
  for (const Shape& shape : curves) {
    for (const Path& path : shape.paths) all.insert(all.end(), path.pieces.begin(), path.pieces.end());
  }
  return all;
}

std::vector<Piece> snapped(const std::vector<Piece>& pieces, double grid = 1, Merging merging = Merging::verified) {
  return fragments(snap_round(drawing(pieces), grid, merging));
}

bool has_vertex(const std::vector<Piece>& pieces, Point p) {
  return std::any_of(pieces.begin(), pieces.end(),
                     [&](const Piece& piece) { return start(piece) == p || end(piece) == p; });
}

/// With a `step`, every coordinate is a multiple of it.
std::vector<Piece> random_curves(Random& random, int count, int least_degree, int greatest_degree, double side,
                                 double step = 0) {
  const auto coordinate = [&] {
    const double value = random.uniform(0, side);
    return step > 0 ? step * std::round(value / step) : value;
  };
  std::vector<Piece> pieces;
  for (int i = 0; i < count; ++i) {
    std::vector<Point> points(least_degree + 1 + random.below(greatest_degree - least_degree + 1));
    for (Point& p : points) p = {coordinate(), coordinate()};
    pieces.emplace_back(Bezier(points));
  }
  return pieces;
}

/// The checker's guarantees, and that each of the meetings has become a vertex.
void check_guarantees(const std::vector<Piece>& pieces, Merging merging, const std::vector<Meeting>& meetings) {
  const Urcurves urcurves = prepare_urcurves(drawing(pieces), 1);
  const std::vector<Edge> edges = round_urcurves(urcurves.curves, merging);
  CAPTURE(static_cast<int>(merging));
  const std::string fault = broken_guarantee(urcurves.curves, edges);
  CAPTURE(fault);
  REQUIRE(fault.empty());
  if (edges.empty()) return;
  for (const Meeting& meeting : meetings) {
    const auto is_there = [&](Pixel p) {
      return Box::around(urcurves.lattice.to_drawing(p), meeting.at).size() <= 0.5 + 1e-6;
    };
    CAPTURE(meeting.at.x, meeting.at.y);
    REQUIRE(std::any_of(edges.begin(), edges.end(), [&](const Edge& edge) {
      return is_there(edge.points.front()) || is_there(edge.points.back());
    }));
  }
}

void check_guarantees(const std::vector<Piece>& pieces, const std::vector<Meeting>& meetings) {
  for (const Merging merging : {Merging::none, Merging::paper, Merging::verified})
    check_guarantees(pieces, merging, meetings);
}

void check_guarantees(const std::vector<Piece>& pieces) {
  check_guarantees(pieces, intersect::intersect(drawing(pieces)));
}

const Bezier arch{{0, 0}, {30, 50}, {70, 50}, {100, 0}};

}  // namespace

TEST_CASE("the checker finds each kind of fault") {
  const auto verdict = [](const std::vector<Piece>& pieces) {
    const Urcurves urcurves = prepare_urcurves(drawing(pieces), 1);
    std::vector<Edge> edges;
    for (const Urcurve& urcurve : urcurves.curves) append_rounded(Fragment(urcurve), edges);
    return broken_guarantee(urcurves.curves, edges);
  };
  CHECK(verdict({arch}).empty());
  CHECK_THAT(verdict({arch, Bezier{{0, 9}, {50, 9}}}), mentions("meets"));
  CHECK_THAT(verdict({Bezier{{0, 0}, {150, 70}, {-50, 70}, {100, 0}}}), mentions("not simple"));
  CHECK_THAT(verdict({Bezier{{0, 0}, {90, 60}, {0, 60}, {90, 0}}}), mentions("not simple"));
  CHECK_THAT(verdict({Bezier{{0, -0.4}, {50, 8.2}, {100, -0.4}}, Bezier{{47, 4.3}, {50, 4.3}}}),
             mentions("swept over"));

  const Urcurves urcurves = prepare_urcurves(drawing({arch}), 1);
  std::vector<Edge> edges = round_urcurves(urcurves.curves, Merging::verified);
  ++edges.front().points[1].x;
  CHECK_THAT(broken_guarantee(urcurves.curves, edges), mentions("too far"));
  CHECK_THAT(broken_guarantee(urcurves.curves, {}), mentions("lost its end"));
}

TEST_CASE("crowded drawings keep the guarantees") {
  for (int seed = 0; seed < seeds(8); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    check_guarantees(random_curves(random, 10, 1, 3, 16));
    check_guarantees(random_curves(random, 3, 2, 8, 60));
  }
}

TEST_CASE("half-integer drawings keep the guarantees") {
  for (int seed = 0; seed < seeds(25); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    check_guarantees(random_curves(random, 7, 1, 3, 3 + seed % 7, 0.5));
  }
}

TEST_CASE("bundles of near copies and shared stretches keep the guarantees") {
  for (int seed = 0; seed < seeds(8); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    std::vector<Piece> pieces = random_curves(random, 1, 2, 4, 40);
    bool clear_cut = true;
    for (int i = 0; i < 4; ++i) {
      Bezier copy = std::get<Bezier>(pieces.front()).part(random.uniform(0, 1), random.uniform(0, 1));
      const double noise = i == 0 ? 0 : std::pow(10, random.uniform(-10, 0));
      for (Point& p : copy.points()) p += Point{random.uniform(-noise, noise), random.uniform(-noise, noise)};
      pieces.emplace_back(copy);
      clear_cut = clear_cut && (noise == 0 || noise > 1e-6);
    }
    // Near the contact distance it is open where curves meet: a copy may or may not count as the same curve.
    check_guarantees(pieces, clear_cut ? intersect::intersect(drawing(pieces)) : std::vector<Meeting>());
  }
}

TEST_CASE("special points become vertices, whichever way fragments are merged") {
  const auto [pieces, vertex] = GENERATE(table<std::vector<Piece>, Point>({
      {{Bezier{{0, 0}, {90, 60}, {0, 60}, {90, 0}}}, {45, 45}},
      {{Bezier{{0.5, 0.5}, {90.5, 60.5}, {0.5, 60.5}, {90.5, 0.5}}}, {46, 46}},
      {{Bezier{{0, 0}, {150, 70}, {-50, 70}, {100, 0}}}, {50, 30}},
      {{Bezier{{0, 0}, {30, 40}, {60, 0}}, Bezier{{0, 40}, {30, 0}, {60, 40}}}, {30, 20}},
      {{Bezier{{0, 0.5}, {40, 0.5}}, Bezier{{0, 20.5}, {20, -19.5}, {40, 20.5}}}, {20, 1}},
      {{Bezier{{0, 0}, {10.5, 10.5}, {21, 21}}, Bezier{{0, 21}, {21, 0}}}, {11, 11}},
      {{Bezier{{0, 0}, {40, 0}, {0, 0}}}, {20, 0}},
      {{Arc::circular({0, 0}, 50), Arc::circular({60, 80}, 50)}, {30, 40}},
      {{Arc::circular({0, 0}, 300.5, 0.3), Bezier{{-400, 300.5}, {400, 300.5}}}, {0, 301}},
  }));
  check_guarantees(pieces);
  for (const Merging merging : {Merging::none, Merging::paper, Merging::verified}) {
    CHECK(has_vertex(snapped(pieces, 1, merging), vertex));
  }
}

TEST_CASE("rounding ends even where the shift puts a crossing exactly on a pixel's corner") {
  const Pixels pixels{40};
  const auto urcurve = [&](std::uint32_t index, std::initializer_list<Vec> points) {
    Urcurve made{{}, pixels, index};
    for (const Vec p : points) made.points.push_back({p.x << pixels.bits, p.y << pixels.bits});
    return made;
  };
  const std::vector<Urcurve> urcurves{urcurve(0, {{2, 2}, {5, 5}, {8, 8}}), urcurve(1, {{2, 8}, {5, 5}, {8, 2}})};
  for (const Merging merging : {Merging::none, Merging::paper, Merging::verified}) {
    std::vector<Edge> edges = round_urcurves(urcurves, merging);
    drop_repeats(edges);
    std::vector<Piece> pieces;
    for (const Edge& edge : edges) {
      std::vector<Point> points;
      for (const Pixel p : edge.points) points.push_back({1.0 * p.x, 1.0 * p.y});
      pieces.emplace_back(Bezier(points));
    }
    CHECK(has_vertex(pieces, {5, 5}));
    for (const Meeting& meeting : intersect::intersect(drawing(pieces))) {
      CHECK(meeting.kind == MeetingKind::touch);
      CHECK(meeting.t[0] * (1 - meeting.t[0]) + meeting.t[1] * (1 - meeting.t[1]) == 0);
    }
  }
}

TEST_CASE("a curve with room around it stays whole") {
  CHECK(snapped({Bezier{{0.2, 0.1}, {30.3, 50.4}, {70.1, 49.7}, {99.8, 0.3}}}) == std::vector<Piece>{arch});
  CHECK(snapped({Bezier{{0.15, -0.15}, {3.04, 5}, {6.96, 0.3}}}, 0.1) ==
        std::vector<Piece>{Bezier{{0.2, -0.1}, {3, 5}, {7, 0.3}}});
  CHECK(snapped({Bezier{{0.1, 0.1}, {0.3, 0.2}, {0.2, 0.4}}}).empty());
  CHECK(snap_round({}, 1).empty());
}

TEST_CASE("copies and shared stretches come out once, curved, as the topmost has them") {
  CHECK(snapped({arch, arch.part(1, 0)}) == std::vector<Piece>{arch.part(1, 0)});
  const std::vector<Piece> shared = snapped({arch.part(0, 0.7), arch.part(0.3, 1)});
  REQUIRE(shared.size() == 3);
  for (const Piece& piece : shared) CHECK(!is_segment(piece));
  const std::vector<Piece> ring = snapped({Arc::circular({0, 0}, 400), Arc::circular({0, 0}, 400, 1, 2)});
  CHECK(ring.size() < 16);
  CHECK_THAT(length(drawing(ring)), near(800 * pi, 2));
}

TEST_CASE("an arc moves by half a pixel and the conversion's error at most") {
  const Point center{0.3, 0.4};
  for (const Piece& piece : snapped({Arc::circular(center, 777.7)})) {
    for (const Point p : flatten(Path{{piece}}, 0.01)) {
      const Point normal = normalized(p - center);
      CHECK(std::abs(distance(p, center) - 777.7) <= (std::abs(normal.x) + std::abs(normal.y)) / 2 + conversion_error);
    }
  }
}

TEST_CASE("verified merging leaves few fragments for each true edge") {
  std::array<double, 3> counts{};
  double edges = 0;
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const std::vector<Piece> pieces = random_curves(random, 6, 3, 3, 1000);
    edges += static_cast<double>(pieces.size() + 2 * intersect::intersect(drawing(pieces)).size());
    for (const int i : {0, 1, 2}) counts[i] += static_cast<double>(snapped(pieces, 1, static_cast<Merging>(i)).size());
  }
  CAPTURE(counts[0] / edges, counts[1] / edges, counts[2] / edges);
  CHECK(counts[1] < 0.75 * counts[0]);
  CHECK(counts[2] < 1.2 * edges);
}

TEST_CASE("segments give what classic snap rounding gives by brute force") {
  for (int seed = 0; seed < seeds(60); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    // Small integers, in quarters of a pixel and not shifted, so that many meet on sides and corners.
    const Pixels pixels{40};
    constexpr int unit_bits = 38, side = 48;
    std::vector<std::array<Vec, 2>> segments(25);
    std::vector<Urcurve> urcurves;
    std::set<Pixel> hot;
    for (auto& segment : segments) {
      urcurves.push_back({{}, pixels, static_cast<std::uint32_t>(urcurves.size())});
      for (Vec& p : segment) {
        p = {4 + random.below(side / 2) * (1 + seed % 2), 4 + random.below(side / 2) * (1 + seed % 2)};
        urcurves.back().points.push_back({p.x << unit_bits, p.y << unit_bits});
        hot.insert(Pixels{2}.at(p));
      }
    }
    for (const auto& [a, b] : segments) {
      for (const auto& [c, d] : segments) {
        const Wide whole = cross(b - a, d - c), s = cross(c - a, d - c), t = cross(c - a, b - a);
        if (whole <= 0 || s < 0 || s > whole || t < 0 || t > whole) continue;
        hot.insert({static_cast<int>((a.x * whole + s * (b.x - a.x)) / (4 * whole)),
                    static_cast<int>((a.y * whole + s * (b.y - a.y)) / (4 * whole))});
      }
    }
    std::set<std::pair<Pixel, Pixel>> wanted, found;
    for (const auto& [a, b] : segments) {
      const auto nudged = [](Vec p) { return Point{static_cast<double>(p.x) + 1e-4, static_cast<double>(p.y) + 1e-8}; };
      std::vector<std::pair<double, Pixel>> route;
      for (const Pixel p : hot) {
        const auto range =
            Line{nudged(a), nudged(b)}.range_in({{4.0 * p.x, 4.0 * p.y}, {4.0 * p.x + 4, 4.0 * p.y + 4}});
        if (range && range->first <= 1 && range->second >= 0) route.emplace_back(range->first, p);
      }
      std::sort(route.begin(), route.end());
      for (std::size_t i = 1; i < route.size(); ++i) wanted.insert(std::minmax(route[i - 1].second, route[i].second));
    }
    const SnappedSegments result = snap_segments(urcurves);
    for (const Step& step : result.steps) found.insert(std::minmax(result.hot[step.from], result.hot[step.to]));
    CHECK(result.steps.size() == wanted.size());
    CHECK((found == wanted));
  }
}

TEST_CASE("segments keep their direction, and a point on a boundary rounds up") {
  CHECK(snapped({Bezier{{9, 0.5}, {0, 0.5}}, Bezier{{4.5, -2.5}, {4.5, 0.5}}}) ==
        std::vector<Piece>{Bezier{{9, 1}, {5, 1}}, Bezier{{5, 1}, {0, 1}}, Bezier{{5, -2}, {5, 1}}});
}

TEST_CASE("what cannot be rounded is refused") {
  CHECK_THROWS_WITH(snapped({Line{{0, 0}, {1, 1}}}), mentions("no end"));
  CHECK_THROWS_WITH(snapped({arch}, 1e-9), mentions("too fine"));
  CHECK_THROWS_WITH(snapped({arch}, 0), mentions("positive"));
  CHECK(snapped({arch}, 1e-6) == std::vector<Piece>{arch});
}
