// Random drawings, biased to near-coincidence, against the validator and against each other.
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/edit/select.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/read/locate.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "nodes/geometry/regions/boolean.hpp"
#include "tests/geometry/map/support.hpp"
#include "tests/support/random.hpp"

namespace planeflow::test {
namespace {

using namespace geometry::edit;
using namespace geometry::regions;

constexpr double tolerance = 0.05;

/// Curves on a coarse lattice, and copies, parts and slight shifts of earlier ones.
class Sketcher {
 public:
  /// Points stray from the lattice by up to `jitter`.
  Sketcher(int seed, double jitter) : random(seed), jitter_(jitter) {}

  Path next() {
    const Piece piece = drawn_.empty() || random.chance(0.7) ? fresh() : derived();
    drawn_.push_back(piece);
    return {{piece}, std::holds_alternative<Arc>(piece) && start(piece) == end(piece)};
  }

  Random random;

 private:
  Point stray() {
    const double size = random.chance(0.5) ? 0 : jitter_ * std::pow(10, -random.below(4));
    return {random.uniform(-size, size), random.uniform(-size, size)};
  }
  Point point() {
    if (!drawn_.empty() && random.chance(0.15)) return point_at(earlier(), random.uniform(0, 1)) + stray();
    return Point{25.0 * random.below(5), 25.0 * random.below(5)} + stray();
  }
  const Piece& earlier() { return drawn_[random.below(static_cast<int>(drawn_.size()))]; }

  Piece fresh() {
    if (random.chance(0.25)) return Arc::circular(point(), 12.5 * (1 + random.below(4)));
    std::vector<Point> controls(std::array{2, 2, 3, 4, 4, 7}[random.below(6)]);
    for (Point& p : controls) p = point();
    return Bezier(controls);
  }
  Piece derived() {
    const Piece copy = transformed(earlier(), Affine::translation(stray()));
    return random.chance(0.3) ? reversed(copy) : part(copy, random.uniform(0, 1), random.uniform(0, 1));
  }

  double jitter_;
  std::vector<Piece> drawn_;
};

void draw(Subdivision& map, const Path& path) {
  const auto sources = std::make_shared<const Sources>(drawing({path}));
  insert(map, sources, grid_for(*sources, map.tolerance, {{-100, -100}, {200, 200}}));
}

/// Every roomy face of `a` is a face of its own in `b`, with the same area.
void check_roomy_faces_recur(const Subdivision& a, const Subdivision& b) {
  std::vector<FaceId> seen;
  for (const FaceId face : bounded_faces(a)) {
    const FaceShape shape(a, face);
    const auto inside = shape.find_disc(4 * tolerance);
    if (!inside) continue;
    seen.push_back(face_at(b, *inside));
    CHECK_THAT(b.topology.faces[seen.back()].area,
               near(a.topology.faces[face].area, 2 * tolerance * shape.perimeter()));
  }
  std::sort(seen.begin(), seen.end());
  CHECK(std::adjacent_find(seen.begin(), seen.end()) == seen.end());
}

}  // namespace

TEST_CASE("a map stays valid through random drawing and erasing") {
  const int seed = GENERATE(range(0, 60));
  CAPTURE(seed);
  Sketcher sketcher(seed, 3 * tolerance);
  Subdivision map{.tolerance = tolerance};
  for (int step = 0; step < 24; ++step) {
    if (step > 3 && sketcher.random.chance(0.3)) {
      std::vector<Point> points(1 + sketcher.random.below(6));
      for (Point& p : points) p = {sketcher.random.uniform(0, 100), sketcher.random.uniform(0, 100)};
      map.erase(edges_near(map, points));
    } else {
      draw(map, sketcher.next());
    }
    require_valid(map);
  }
}

TEST_CASE("crowded near-copies give a valid map whose outlines close") {
  const int seed = GENERATE(range(0, 60));
  CAPTURE(seed);
  Sketcher sketcher(seed, 3 * tolerance);
  std::vector<Path> paths(60);
  for (Path& path : paths) path = sketcher.next();
  const Subdivision map = map_of(drawing(paths), tolerance);
  for (const FaceId face : bounded_faces(map)) {
    const FaceShape shape(map, face);
    REQUIRE(face_at(map, shape.inner_point()) == face);
    double area = 0;
    for (const Path& outline : trace_face(map, face)) {
      REQUIRE(start(outline.pieces.front()) == end(outline.pieces.back()));
      area += signed_area(outline);
    }
    REQUIRE_THAT(area, near(map.topology.faces[face].area, tolerance * shape.perimeter()));
  }
}

TEST_CASE("drawing curve by curve gives the faces of drawing all at once") {
  const int seed = GENERATE(range(0, 40));
  CAPTURE(seed);
  Sketcher sketcher(seed, 0);
  const double fine = tolerance / 20;  // so that few faces have a neck as narrow as the tolerance
  std::vector<Path> paths(12);
  Subdivision stepwise{.tolerance = fine};
  for (Path& path : paths) draw(stepwise, path = sketcher.next());
  const Subdivision bulk = map_of(drawing(paths), fine);
  check_roomy_faces_recur(bulk, stepwise);
  check_roomy_faces_recur(stepwise, bulk);
}

TEST_CASE("labels stay where they were painted as curves are added") {
  const int seed = GENERATE(range(0, 30));
  CAPTURE(seed);
  Sketcher sketcher(seed, tolerance);
  Subdivision map{.tolerance = tolerance};
  for (int i = 0; i < 8; ++i) draw(map, sketcher.next());
  for (const FaceId face : bounded_faces(map)) map.labels.set(face, Label{face.index});
  const Subdivision painted = map;
  for (int i = 0; i < 8; ++i) draw(map, sketcher.next());
  for (int i = 0; i < 200; ++i) {
    const Point p{sketcher.random.uniform(-20, 120), sketcher.random.uniform(-20, 120)};
    if (!nearest_edge(map, p, 4 * tolerance))
      REQUIRE(map.labels[face_at(map, p)] == painted.labels[face_at(painted, p)]);
  }
}

TEST_CASE("booleans obey the algebra of areas") {
  const int seed = GENERATE(range(0, 30));
  CAPTURE(seed);
  Sketcher sketcher(seed, 1e-9);
  const Curves a = drawing({sketcher.next(), sketcher.next(), sketcher.next()});
  const Curves b = drawing({sketcher.next(), sketcher.next(), sketcher.next()});
  const double fine = 1e-3, within = fine * (length(a) + length(b));
  const auto area_of = [&](BooleanMode mode) { return area(combine(a, b, mode, fine)); };
  const double first = area(unite(a, fine)), second = area(unite(b, fine)), both = area_of(BooleanMode::both);
  CHECK_THAT(area_of(BooleanMode::either), near(first + second - both, within));
  CHECK_THAT(area_of(BooleanMode::first_only), near(first - both, within));
  CHECK_THAT(area_of(BooleanMode::exactly_one), near(first + second - 2 * both, within));
}

}  // namespace planeflow::test
