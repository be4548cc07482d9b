// The searches that spare snap rounding most pairs, against brute force, and on shapes whose boxes all overlap.
#include "nodes/geometry/snap/neighbors.hpp"

#include <set>

#include "nodes/geometry/intersect/intersect.hpp"
#include "nodes/geometry/snap/fat_graph.hpp"
#include "nodes/geometry/snap/gauge.hpp"
#include "nodes/geometry/snap/hull.hpp"
#include "nodes/geometry/snap/phases.hpp"
#include "nodes/geometry/snap/routing.hpp"
#include "nodes/geometry/snap/segments.hpp"
#include "nodes/geometry/snap/urcurves.hpp"
#include "tests/geometry/snap/checker.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

using namespace planeflow::geometry;
using namespace planeflow::geometry::snap;
using planeflow::test::broken_guarantee;
using planeflow::test::Random;
using planeflow::test::seeds;

namespace {

template <class Make>
Curves drawing_of(int count, const Make& make) {
  Curves curves;
  for (int i = 0; i < count; ++i) curves.push_back({{Path{{Piece(make(i))}}}});
  return curves;
}

Curves rings(int count, double gap) {
  return drawing_of(count, [&](int i) { return Arc::circular({0.3 * gap * i, 0}, gap * (i + 1)); });
}

Curves spokes(int count, double length) {
  return drawing_of(count, [&](int i) { return Bezier{{0, 0}, length * direction(2 * pi * i / count)}; });
}

Curves diameters(int count, double length, Point center = {}) {
  return drawing_of(count, [&](int i) {
    const Point way = length * direction(pi * i / count);
    return Bezier{center - way, center + way};
  });
}

Curves swirl(int count, double length) {
  return drawing_of(count, [&](int i) {
    const auto at = [&](double share, double turn) { return share * length * direction(2 * pi * i / count + turn); };
    return Bezier{{0, 0}, at(0.5, 0), at(1, 0.5)};
  });
}

Curves stray_curves(Random& random, int count, int degree, double side) {
  return drawing_of(count, [&](int) {
    std::vector<Point> points(degree + 1);
    for (Point& p : points) p = {std::round(random.uniform(-side, side)), std::round(random.uniform(-side, side))};
    return Bezier(points);
  });
}

Curves operator+(Curves a, const Curves& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

std::size_t pair_count(const Curves& curves) {
  const Urcurves urcurves = prepare_urcurves(curves, 1);
  const std::vector<Fragment> fragments(urcurves.curves.begin(), urcurves.curves.end());
  const auto center = [&](const Fragment&, const Fragment&) {
    return std::optional(urcurves.lattice.pixels().at(urcurves.lattice.to_lattice({})));
  };
  return find_neighbors(fragments, {.margin = 1 << 20, .meeting = center}).pairs.size();
}

/// Whether a line along a segment between two control points has the two hulls on opposite sides, or they part from a
/// common end.
bool are_clear(const Fragment& a, const Fragment& b) {
  const auto has_parting_side = [](const Fragment& own, const Fragment& other) {
    for (const Vec p : own.points) {
      for (const Vec q : own.points) {
        const auto is_left = [&](Vec r) { return cross(q - p, r - p) > 0; };
        if (std::ranges::none_of(own.points, is_left) && std::ranges::all_of(other.points, is_left)) return true;
      }
    }
    return false;
  };
  return separate(a, b) || has_parting_side(a, b) || has_parting_side(b, a);
}

}  // namespace

TEST_CASE("a gauge's range holds the points of a curve, and is thin along a circle") {
  for (int seed = 0; seed < seeds(30); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Urcurves urcurves = prepare_urcurves(stray_curves(random, 2, 1 + seed % 7, 9), 1);
    const Gauge gauge{Fragment(urcurves.curves.front())};
    const Urcurve& curve = urcurves.curves.back();
    const std::int64_t margin = curve.pixels.side() / 8;
    for (Time t = 0; t <= end_time; t += end_time / 16) {
      const Vec beside = Fragment(curve, t, t).points.front() + Vec{seed % 2 == 0 ? margin : -margin, margin};
      CHECK(gauge.over(Fragment(curve), margin).meets(gauge.over(Extent{beside, beside}.box())));
    }
  }
  const Urcurves ring = prepare_urcurves(rings(1, 5000), 1);
  const Range range = Gauge(Fragment(ring.curves[0])).over(Fragment(ring.curves[0]), 0);
  CHECK(range.high - range.low < static_cast<double>(ring.lattice.pixels().side()) / 4);
}

TEST_CASE("rings, spokes and lines through one point have few neighbours") {
  CHECK(pair_count(rings(500, 5)) <= 500 * 12);  // the joints of each ring's cubics
  CHECK(pair_count(spokes(1000, 5000)) == 0);
  CHECK(pair_count(diameters(400, 5000)) == 0);
  CHECK(pair_count(swirl(400, 5000)) < 400 * 20);
}

TEST_CASE("every meeting in a crowd is in a hot pixel") {
  for (int seed = 0; seed < seeds(4); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Point hub{0.5 * random.below(40), 0.5 * random.below(40)};
    for (const Curves& crowd : {rings(60, 4), spokes(150, 200), diameters(100, 200, hub), swirl(120, 200)}) {
      const Curves curves = crowd + stray_curves(random, 5, 2 + seed % 3, 200);
      const Urcurves urcurves = prepare_urcurves(curves, 1);
      const std::vector<Pixel> hot = hot_pixels(urcurves.curves);
      const auto is_hot = [&](Point p) {
        return std::ranges::binary_search(hot, urcurves.lattice.pixels().at(urcurves.lattice.to_lattice(p)));
      };
      const auto is_missed = [&](const intersect::Meeting& meeting) {
        constexpr double doubt = 1e-6;
        return std::ranges::none_of(std::array<Point, 4>{{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}},
                                    [&](Point way) { return is_hot(meeting.at + doubt * way); });
      };
      CHECK(std::ranges::count_if(intersect::intersect(curves), is_missed) == 0);
    }
  }
}

TEST_CASE("crowds of rings, spokes and lines through one point keep the guarantees") {
  for (int seed = 0; seed < seeds(1); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const double size = random.uniform(20, 60);
    for (const Curves& crowd :
         {rings(16, size / 20), spokes(70, size), diameters(40, size, {0.5, 0.5}), swirl(50, size)}) {
      const Urcurves urcurves = prepare_urcurves(crowd + stray_curves(random, 1, 3, size), 1);
      for (const Merging merging : {Merging::verified, Merging::paper}) {
        const std::string fault = broken_guarantee(urcurves.curves, round_urcurves(urcurves.curves, merging));
        CAPTURE(merging, fault);
        CHECK(fault.empty());
      }
    }
  }
}

TEST_CASE("in a crowd all hulls are made clear of each other, but for those in hot pixels") {
  Random random(1);
  for (const Curves& crowd : {rings(150, 3), spokes(100, 200), diameters(60, 200, {0.3, 0.2}), swirl(150, 200)}) {
    const Urcurves urcurves = prepare_urcurves(crowd + stray_curves(random, 2, 3, 200), 1);
    const FatGraph graph = build_fat_graph(urcurves.curves);
    const auto is_hot = [&](const Fragment& fragment) {
      return !fragment.divisible() && std::ranges::binary_search(graph.hot, fragment.first_pixel());
    };
    int overlaps = 0;
    for (const Fragment& a : graph.fragments) {
      for (const Fragment& b : graph.fragments) {
        if (a.urcurve == b.urcurve) break;
        if (a.extent.meets(b.extent) && !(is_hot(a) && is_hot(b)) && !are_clear(a, b)) ++overlaps;
      }
    }
    CHECK(overlaps == 0);
  }
}

TEST_CASE("an index of pixels misses none that a curve visits") {
  for (int seed = 0; seed < seeds(12); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Urcurves urcurves = prepare_urcurves(stray_curves(random, 1, 1 + seed % 4, 50), 1);
    const Fragment curve(urcurves.curves.front());
    std::vector<Pixel> all, near;
    for (int i = 0; i < 105 * 105; ++i) {
      if (random.below(3) == 0) all.push_back({i / 105, i % 105});
    }
    std::vector<std::uint32_t> indices;
    PixelIndex(all, urcurves.lattice.pixels()).gather(curve, indices);
    for (const std::uint32_t i : std::set(indices.begin(), indices.end())) near.push_back(all[i]);
    CHECK(visits(curve, near).size() == visits(curve, all).size());
    CHECK(near.size() < 600);
  }
}

TEST_CASE("segments through hubs, copies and long segments find the hot pixels of brute force") {
  for (int seed = 0; seed < seeds(4); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Curves strays = stray_curves(random, 20, 1, 3000);
    const Curves curves = spokes(150, 3000) + diameters(100, 3000, {700.5, 0.25 * seed}) + strays + strays;
    const Urcurves urcurves = prepare_urcurves(curves, 1);
    const Pixels pixels = urcurves.lattice.pixels();
    std::set<Pixel> wanted;
    for (const Urcurve& a : urcurves.curves) {
      for (std::size_t i = 0; i < a.index; ++i) {
        const std::vector<Pixel> own = snap_segments(std::array{a, urcurves.curves[i]}).hot;
        wanted.insert(own.begin(), own.end());
      }
    }
    const SnappedSegments all = snap_segments(urcurves.curves);
    CHECK((std::set(all.hot.begin(), all.hot.end()) == wanted));

    std::set<std::pair<Pixel, Pixel>> steps, wanted_steps;
    for (const Step& step : all.steps) steps.insert(std::minmax(all.hot[step.from], all.hot[step.to]));
    for (const Urcurve& urcurve : urcurves.curves) {
      const std::vector<Visit> route = visits(Fragment(urcurve), all.hot);
      for (std::size_t i = 1; i < route.size(); ++i)
        wanted_steps.insert(std::minmax(route[i - 1].pixel, route[i].pixel));
    }
    CHECK((steps == wanted_steps));
    CHECK(wanted.contains(pixels.at(urcurves.lattice.to_lattice({700.5, 0.25 * seed}))));
  }
}
