// Maps of many segments that cross each other, large enough for every step to be shared among threads.
#include <set>

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include "nodes/geometry/map/insert/noding/node.hpp"
#include "nodes/geometry/map/read/rays.hpp"
#include "tests/geometry/map/support.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

/// Between whole numbers, so that many meet in one point, end on each other or overlap.
Curves lattice_segments(Random& random, int count, int side, int longest) {
  Curves curves(1);
  while (std::ssize(curves[0].paths) < count) {
    const Point a{1.0 * random.below(side), 1.0 * random.below(side)};
    const Point step{1.0 * random.below(longest), 1.0 * random.below(2 * longest) - longest};
    if (step != Point{}) curves[0].paths.push_back(segment(a, a + step));
  }
  return curves;
}

TEST_CASE("the pairs of chords are all those that cross or come within reach") {
  Random random(1);
  for (const std::int32_t far_out : {0, Grid::limit - 100'000}) {
    constexpr std::int32_t reach = 50;
    Polylines polylines;
    for (std::uint32_t i = 0; i < 1200; i += 2) {
      // Each has ends of its own, so that none only parts from another.
      const GridPoint a{far_out + 10 * random.below(900), static_cast<std::int32_t>(8 * i) - far_out};
      polylines.list.push_back({i, i + 1, SourceId(i)});
      polylines.points.insert(polylines.points.end(),
                              {a, {a.x + 10 * random.below(200), a.y + 1 + 16 * random.below(99)}});
    }
    polylines.resize(polylines.points.size());
    std::ranges::fill(polylines.marks, Marks{});

    std::multiset<std::tuple<std::uint32_t, std::uint32_t, bool, GridPoint>> found, wanted;
    for (const std::vector<ChordPair>& part : find_pairs(polylines, {reach, reach}, false)) {
      for (const ChordPair& pair : part)
        found.emplace(std::min(pair.first, pair.second + 0U), std::max(pair.first, pair.second + 0U), pair.is_close(),
                      pair.at);
    }
    for (std::uint32_t i = 0; i < polylines.points.size(); i += 2) {
      for (std::uint32_t j = i + 2; j < polylines.points.size(); j += 2) {
        const Chord s = polylines.chord(i), t = polylines.chord(j);
        const GridPoint at = cross_properly(s, t) ? exactly_rounded_crossing(s, t.side(s.a), t.side(s.b)) : GridPoint{};
        if (within(s, t, reach)) wanted.emplace(i, j, has_end_within(s, t, reach), at);
      }
    }
    CHECK(wanted.size() > 1000);
    CHECK(found == wanted);
  }
}

TEST_CASE("polylines a few pixels long become a planar graph") {
  for (int seed = 0; seed < seeds(400); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int width = 8 << random.below(9), height = 8 << random.below(7);
    Polylines polylines;
    polylines.resize(100);
    for (std::uint32_t k = 0, count = 3 + random.below(18); k < count; ++k) {
      PolylineWriter out(polylines, 5 * k);
      for (int i = 0, size = 2 + random.below(3) * random.below(2); i < size; ++i)
        out.add({random.below(width), random.below(height)}, i);
      polylines.marks[5 * k].stop = polylines.marks[out.last()].stop = true;
      polylines.list.push_back({5 * k, out.last(), SourceId(k)});
    }
    const std::int32_t reach = random.chance(0.5) ? pixel_reach : 10;
    const Noded noded = node(polylines, {reach, reach});  // its invariants check the nodes

    std::vector<Chord> chords;
    for (const Track& track : noded.graph.tracks) {
      for (std::uint32_t i = track.first; i < track.last; ++i) chords.push_back(noded.polylines.chord(i));
    }
    const auto holds = [](const Chord& s, GridPoint p) { return p != s.a && p != s.b && s.is_within(p, 0); };
    int faults = 0;
    for (const Chord& s : chords) {
      for (const Chord& t : chords) {
        const bool are_same = &s != &t && std::minmax(s.a, s.b) == std::minmax(t.a, t.b);
        faults += are_same || cross_properly(s, t) || holds(s, t.a) || holds(s, t.b) ? 1 : 0;
      }
    }
    REQUIRE(faults == 0);
  }
}

TEST_CASE("a dense map is the same on any number of threads") {
  const tbb::global_control enough(tbb::global_control::max_allowed_parallelism, 7);
  Random random(2);
  const Curves curves = lattice_segments(random, 3000, 120, 25);
  const auto bytes_on = [&](int threads) {
    const Topology topology = tbb::task_arena(threads).execute([&] { return map_of(curves, 0.003); }).topology;
    REQUIRE(topology.half_edges.size() > 100'000);
    std::string bytes;
    const auto add = [&](const auto& items) {
      bytes.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof items[0]);
    };
    add(topology.half_edges.items);
    add(topology.contours.items);
    add(topology.faces.items);
    return std::hash<std::string>()(bytes);
  };
  const std::size_t alone = bytes_on(1);
  for (const int threads : {2, 3, 7}) CHECK(bytes_on(threads) == alone);
}

TEST_CASE("a few rays that are followed in one pass stop where each would alone") {
  Random random(3);
  const Subdivision map = map_of(lattice_segments(random, 6000, 200, 16), 0.01);
  REQUIRE(map.topology.edge_slots() > 40'000);
  const auto alive = [&](EdgeId edge) { return map.topology.alive(edge); };
  for (const std::size_t count : {1, 2, 40, 255}) {
    std::vector<GridPoint> points(count);
    for (GridPoint& p : points) p = map.grid().round({random.below(460) / 2.0 - 10, random.below(460) / 2.0 - 15});
    const std::vector<HalfEdgeId> sides = sides_facing(map, points);
    for (std::size_t i = 0; i < count; ++i) REQUIRE(sides[i].index == side_facing(map, points[i], alive).index);
  }
}

}  // namespace
}  // namespace planeflow::test
