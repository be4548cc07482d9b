// Points, containers and parallel loops, against brute force.
#include <numeric>
#include <set>
#include <stdexcept>

#include "nodes/geometry/core/angle.hpp"
#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/concurrences.hpp"
#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/id.hpp"
#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/planks.hpp"
#include "nodes/geometry/core/ranked_set.hpp"
#include "nodes/geometry/core/repeats.hpp"
#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/core/union_find.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random.hpp"

namespace planeflow::geometry {
namespace {

using test::Random;

/// On whole multiples of `unit`, so that many only touch, and some have no area.
std::vector<Box> grid_boxes(Random& random, std::size_t count, Point origin, double unit) {
  std::vector<Box> boxes(count);
  for (Box& box : boxes) {
    const Point corner{1.0 * random.below(40), 1.0 * random.below(40)},
        size{1.0 * random.below(4), 1.0 * random.below(4)};
    box = {origin + unit * corner, origin + unit * (corner + size)};
  }
  return boxes;
}

TEST_CASE("invariants are checked in tests") {
  CHECK_THROWS_WITH(invariant("one is two", [] { return false; }), mentions("one is two"));
  CHECK_NOTHROW(invariant("one is one", [] { return true; }));
}

TEST_CASE("quarter turns are exact") {
  for (int quarters = -8; quarters <= 8; ++quarters) {
    Point wanted{3, 4};
    for (int i = 0; i < (quarters + 8) % 4; ++i) wanted = perpendicular(wanted);
    CHECK(Affine::rotation(radians(90.0 * quarters))({3, 4}) == wanted);
  }
}

TEST_CASE("a matrix has its inverse and its stretch") {
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    const double x = random.uniform(0.1, 9), y = random.uniform(-9, -0.1);
    const Affine matrix = Affine::translation({5, -7}) * Affine::rotation(random.uniform(0, 7)) *
                          Affine::scaling(x, y) * Affine::rotation(random.uniform(0, 7));
    CHECK_THAT(matrix.stretch(), near(std::max(x, -y), 1e-12));
    CHECK(distance(matrix.inverse()(matrix({2, 3})), {2, 3}) < 1e-11);
  }
}

TEST_CASE("a tree of boxes meets each pair once, at any scale and place") {
  Random random(2);
  for (const std::size_t count : {0, 1, 8, 9, 64, 65, 600}) {
    for (const auto& [origin, unit] : {std::pair{Point{}, 1.0}, {{1e9, -1e9}, 0.1}, {{}, 1e-60}, {{}, 1e60}}) {
      const std::vector<Box> boxes = grid_boxes(random, count, origin, unit);
      const BoxTree tree(boxes);
      std::vector<std::pair<std::uint32_t, std::uint32_t>> found, wanted;
      for (std::uint32_t k = 0; k < count; ++k) {
        const std::uint32_t own = tree.order()[k];
        tree.search_from(k + 1, boxes[own], [&](std::uint32_t other) {
          if (boxes[own].meets(boxes[other])) found.emplace_back(std::minmax(own, other));
        });
        for (std::uint32_t other = k + 1; other < count; ++other) {
          if (boxes[k].meets(boxes[other])) wanted.emplace_back(k, other);
        }
      }
      std::ranges::sort(found);
      CAPTURE(count, unit);
      CHECK((found == wanted));
    }
  }
}

TEST_CASE("boxes that are searched for together find what each would alone") {
  Random random(7);
  for (const std::size_t count : {1, 8, 9, 64, 65, 700}) {
    const std::vector<Box> boxes = grid_boxes(random, count, {}, 1), queries = grid_boxes(random, 1 + count % 8, {}, 1);
    const BoxTree tree(boxes);
    std::multiset<std::pair<std::uint32_t, std::uint32_t>> found, wanted;
    const auto visit = [&](std::uint32_t i, std::uint32_t leaf, unsigned hits) {
      tree.for_each_in(leaf, hits, [&](std::uint32_t item) { found.emplace(i, item); });
    };
    tree.search_together(queries, visit, [](std::uint32_t, const auto&) { return true; });
    for (std::uint32_t i = 0; i < queries.size(); ++i) {
      for (std::uint32_t item = 0; item < count; ++item) {
        if (boxes[item].meets(queries[i])) wanted.emplace(i, item);
      }
    }
    CHECK(found == wanted);
  }
}

TEST_CASE("planks that only touch meet, however far out they lie, and those clearly apart do not") {
  Random random(8);
  const auto between = [](Point a, Point b) { return Plank::around((a + b) / 2, (b - a) / 2, distance(a, b), 0); };
  for (int trial = 0; trial < 2000; ++trial) {
    const int scale = 1 << random.below(29);
    const auto any = [&] { return Point{1.0 * random.below(scale) + 1, 1.0 * random.below(2 * scale) - scale}; };
    const Point a = any(), step = any() / (1 << random.below(12)), way = any();
    const Point aside = 1e-4 * scale * normalized(perpendicular(step));
    Planks planks(1);
    for (int k = 0; k < 4; ++k) {
      planks.set(k, between(a + k * step, a + k * step + way));
      planks.set(4 + k, between(a + (k + 1) * aside, a + (k + 1) * aside + step));
    }
    REQUIRE(planks.meeting(0, between(a, a + 3 * step)) % 256 == 0b1111);
  }
}

TEST_CASE("a ranked set counts and lists its members") {
  Random random(9);
  RankedSet set(1000), more(1000);
  std::set<std::uint32_t> wanted{1000};
  more.insert(1000);
  for (int trial = 0; trial < 20; ++trial) {
    const std::uint32_t first = random.below(960), bits = random.below(INT32_MAX) * 2U + 1;
    set.insert_all(first, bits);
    for (std::uint32_t k = 0; k < 32; ++k) {
      if ((bits >> k & 1) != 0) wanted.insert(first + k);
    }
  }
  set.insert_all(more);
  set.close();
  CHECK(set.members() == std::vector(wanted.begin(), wanted.end()));
  for (std::uint32_t i = 0; i <= 900; ++i) {
    REQUIRE(set.rank(i) == std::distance(wanted.begin(), wanted.lower_bound(i)));
    REQUIRE(set.contains(i) == wanted.contains(i));
    std::vector<std::uint32_t> listed;
    set.for_each(i, i + i % 100, [&](std::uint32_t member) { listed.push_back(member); });
    REQUIRE(listed == std::vector(wanted.lower_bound(i), wanted.upper_bound(i + i % 100)));
  }
}

TEST_CASE("every repeated hash is known for one, and few others are") {
  std::mt19937_64 bits(10);
  std::vector<std::uint64_t> hashes(10'000);
  std::ranges::generate(hashes, std::ref(bits));
  Repeats repeats(hashes.size());
  for (const std::uint64_t hash : hashes) repeats.add(hash);
  for (std::size_t k = 0; k < 100; ++k) k % 2 == 0 ? repeats.add(hashes[k]) : repeats.add_other(hashes[k]);
  const auto may_repeat = [&](std::uint64_t hash) { return repeats.may_repeat(hash); };
  CHECK(std::all_of(hashes.begin(), hashes.begin() + 100, may_repeat));
  CHECK(std::count_if(hashes.begin() + 100, hashes.end(), may_repeat) < 500);
}

TEST_CASE("a tree of boxes finds the nearest") {
  Random random(3);
  const std::vector<Box> boxes = grid_boxes(random, 100, {}, 1);
  const BoxTree tree(boxes);
  for (int trial = 0; trial < 200; ++trial) {
    const Point p{random.uniform(-20, 60), random.uniform(-20, 60)};
    double found = infinity, wanted = infinity;
    tree.search_best([&](const Box& box) { return distance(box, p); }, found,
                     [&](std::uint32_t item) { found = std::min(found, distance(boxes[item], p)); });
    for (const Box& box : boxes) wanted = std::min(wanted, distance(box, p));
    CHECK(found == wanted);
  }
}

TEST_CASE("a slanted tree misses no neighbour among long diagonals, and skips most others") {
  constexpr std::uint32_t count = 2000;
  const auto diagonal = [](std::uint32_t i) { return Capsule{{0, 1.0 * i}, {1.0 * i, 0}, 0.4}; };
  std::vector<Box> boxes;
  boxes.reserve(count);
  for (std::uint32_t i = 0; i < count; ++i) boxes.push_back(Box::around(diagonal(i).a, diagonal(i).b).grown(0.4));
  const SlantTree tree(boxes, diagonal);
  for (std::uint32_t i = 1; i + 1 < count; i += 37) {
    std::vector<std::uint32_t> found;
    tree.search_from(0, boxes[i], diagonal(i), [&](std::uint32_t other) { found.push_back(other); });
    for (const std::uint32_t touching : {i - 1, i, i + 1}) CHECK(std::ranges::count(found, touching) == 1);
    CHECK(found.size() < count / 10);
  }
}

TEST_CASE("in a fan, a search for the nearest spoke finds it among few") {
  constexpr std::uint32_t count = 4000;
  const auto spoke = [](std::uint32_t i) { return Capsule{{0, 0}, 500 * direction(2 * pi * i / count)}; };
  std::vector<Box> boxes(count);
  for (std::uint32_t i = 0; i < count; ++i) boxes[i] = Box::around(spoke(i).a, spoke(i).b);
  const SlantTree tree(boxes, spoke);
  for (std::uint32_t i = 70; i < count; i += 333) {
    std::vector<std::uint32_t> found;
    tree.search_nearest(spoke(i).b / 100, 1e-8, [&](std::uint32_t other) { found.push_back(other); });
    CHECK(std::ranges::count(found, i) == 1);
    CHECK(found.size() < count / 40);
  }
}

TEST_CASE("among lines through nearly one point, a search by distance misses none and visits few") {
  constexpr std::uint32_t count = 2000;
  Random random(6);
  std::vector<Capsule> lines(count);
  std::vector<Box> boxes(count);
  for (std::uint32_t i = 0; i < count; ++i) {
    const Point way = (i % 3 == 0 ? -500 : 500) * direction(pi * i / count), middle{7, 7 + random.uniform(0, 1e-3)};
    lines[i] = {middle - way, middle + way};
    boxes[i] = Box::around(lines[i].a, lines[i].b);
  }
  const SlantTree tree(boxes, [&](std::uint32_t i) { return lines[i]; });
  constexpr int trials = 100;
  std::size_t visits = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const Point p = Point{7, 7} + random.uniform(1, 3) * direction(random.uniform(0, 2 * pi));
    const auto is_near = [&](const Capsule& line) { return distance_to_segment(p, line.a, line.b) <= 0.01; };
    std::ptrdiff_t found = 0;
    tree.search_nearest(p, 1e-4, [&](std::uint32_t i) {
      ++visits;
      found += is_near(lines[i]) ? 1 : 0;
    });
    CHECK(found == std::ranges::count_if(lines, is_near));
  }
  CHECK(visits < trials * count / 20);
}

TEST_CASE("keys sort as the standard library sorts them") {
  Random random(4);
  const auto fields = [](const Keyed& entry) { return std::pair(entry.key, entry.item); };
  for (const std::uint32_t count : {0, 1, 100, 70'000}) {
    for (const int shift : {0, 20, 54}) {
      std::vector<Keyed> entries(count);
      for (std::uint32_t i = 0; i < count; ++i) {
        entries[i] = {static_cast<std::uint64_t>(random.below(1024)) << shift, count - i};
      }
      std::vector<Keyed> wanted = entries;
      std::ranges::sort(wanted, {}, fields);
      sort_by_key(entries);
      CHECK(std::ranges::equal(entries, wanted, {}, fields, fields));
    }
  }
}

TEST_CASE("grouping puts equal keys together, in the order of their items") {
  Random random(5);
  const auto fields = [](const Keyed& entry) { return std::pair(entry.key, entry.item); };
  const int count = GENERATE(0, 1, 2, 100, 70'000), kinds = GENERATE_COPY(1, 7, count / 2 + 1, 4 * count + 1);
  std::vector<Keyed> entries(count);
  for (std::uint32_t i = 0; i < entries.size(); ++i) entries[i] = {static_cast<std::uint64_t>(random.below(kinds)), i};
  std::vector<Keyed> sorted = entries;
  std::ranges::sort(sorted, {}, fields);
  group_by_key(entries);
  const auto group_count = [](std::vector<Keyed> all) {
    return std::ranges::unique(all, {}, &Keyed::key).begin() - all.begin();
  };
  CHECK(group_count(entries) == group_count(sorted));
  std::ranges::stable_sort(entries, {}, &Keyed::key);
  CHECK(std::ranges::equal(entries, sorted, {}, fields, fields));
}

TEST_CASE("runs of one key come longest first, and else in their order") {
  const std::vector<Keyed> entries{{7, 0}, {7, 1}, {2, 2}, {5, 3}, {5, 4}, {5, 5}, {1, 6}, {1, 7}};
  std::vector<std::pair<std::uint32_t, std::size_t>> found;
  for (const std::span<const Keyed> run : runs_of_one_key(entries, 2)) found.emplace_back(run.front().item, run.size());
  CHECK(found == std::vector<std::pair<std::uint32_t, std::size_t>>{{3, 3}, {0, 2}, {6, 2}});
}

TEST_CASE("parallel loops keep the order, and throw the first exception") {
  const auto evens = parallel_collect<std::size_t>(1001, 7, [](std::size_t i, std::vector<std::size_t>& out) {
    if (i % 2 == 0) out.push_back(i / 2);
  });
  std::vector<std::size_t> wanted(501);
  std::iota(wanted.begin(), wanted.end(), 0);
  CHECK((evens == wanted));
  const auto fails_from_300 = [](std::size_t i) {
    if (i >= 300) throw std::runtime_error(std::to_string(i));
  };
  CHECK_THROWS_WITH(parallel_for(1000, 7, fails_from_300), "300");
}

TEST_CASE("sets and groups") {
  UnionFind sets(6);
  CHECK(sets.unite(5, 3));
  CHECK(sets.unite(4, 1));
  CHECK(sets.unite(3, 4));
  CHECK_FALSE(sets.unite(5, 1));
  CHECK(sets.find(5) == 1);
  CHECK(sets.find(2) == 2);

  CHECK(sorted_set<int>({3, 1, 3, 2, 1}) == std::vector{1, 2, 3});

  using Remainder = Id<struct RemainderTag>;
  const Groups<Remainder, int> groups(4, [](const auto& add) {
    for (const int number : {7, 4, 3, 8, 5}) add(Remainder(number % 4), number);
  });
  CHECK(std::ranges::equal(groups[Remainder(3)], std::array{7, 3}));
  CHECK(groups[Remainder(2)].empty());
}

}  // namespace
TEST_CASE("angle_of() is atan2() to rounding") {
  Random random(1);
  for (int i = 0; i < 20'000; ++i) {
    const auto number = [&] {
      return i % 2 == 0 ? random.below(7) - 3.0 : random.uniform(-1, 1) * std::pow(10, random.uniform(-3, 3));
    };
    const Point p{number(), number()};
    const double wanted = std::atan2(p.y, p.x);
    CAPTURE(p.x, p.y);
    REQUIRE(std::abs(angle_of(p) - wanted) <= 0x1p-50 * std::abs(wanted));
  }
}

TEST_CASE("planted concurrences are found among other segments") {
  Random random(GENERATE(range(0, 10)));
  const std::array hubs{Point{0, 0}, Point{31.7, 12.9}};
  constexpr double radius = 1e-6;
  std::vector<Concurrence::Segment> segments;
  for (std::uint32_t i = 0; i < 600; ++i) {
    const double noise = i % 3 == 0 ? 0 : i % 3 == 1 ? radius / 2 : 20;
    const Point hub = hubs[i % 3 % 2] + Point{random.uniform(-noise, noise), random.uniform(-noise, noise)};
    const Point way = direction(random.uniform(0, 7));
    segments.push_back({i % 3 == 0 ? hub : hub - 9 * way, hub + 20 * way, i});
  }
  const std::vector<Concurrence> found = find_concurrences(segments, radius);
  REQUIRE(found.size() == 2);
  for (const Concurrence& each : found) {
    const std::uint32_t kind = each.segments.front().item;
    REQUIRE(kind < 2);
    CHECK(distance(each.place, hubs[kind]) <= kind * radius / 4);
    CHECK(each.segments.size() == 200);
    CHECK(std::ranges::all_of(each.segments, [&](const auto& segment) { return segment.item % 3 == kind; }));
  }
}

}  // namespace planeflow::geometry
