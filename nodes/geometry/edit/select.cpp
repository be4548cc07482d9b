#include "nodes/geometry/edit/select.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/read/inside.hpp"
#include "nodes/geometry/map/read/locate.hpp"
#include "nodes/geometry/regions/boolean.hpp"

namespace planeflow::geometry::edit {
namespace {

using map::EdgeId;
using map::EndKind;
using map::FaceId;
using map::HalfEdgeId;
using map::Stretch;
using map::Subdivision;
using map::Track;
using map::budget::on_edge;
using map::budget::query_flattening;

/// Chords of the curves; of lines, what lies in `box`.
std::vector<Stretch> chords_of(const Curves& curves, double tolerance, const Box& box) {
  std::vector<Stretch> chords;
  for (const Shape& shape : curves) {
    for (const Path& path : shape.paths) {
      for (const Piece& piece : path.pieces) {
        std::vector<double> steps = flatten(piece, query_flattening * tolerance);
        if (const auto* line = std::get_if<Line>(&piece)) {
          const auto range = line->range_in(box);
          steps = range ? std::vector{range->first, range->second} : std::vector<double>{};
        }
        for (std::size_t i = 1; i < steps.size(); ++i)
          chords.push_back({point_at(piece, steps[i - 1]), point_at(piece, steps[i])});
      }
    }
  }
  return chords;
}

bool has_line(const Curves& curves) {
  return std::any_of(curves.begin(), curves.end(), [](const Shape& shape) {
    return std::any_of(shape.paths.begin(), shape.paths.end(), is_unbounded);
  });
}

/// Some curves as they are compared with a map.
struct Query {
  double tolerance;
  std::vector<Stretch> chords;  ///< They reach every edge of the map that the curves do.

  Query(const Subdivision& map, const Curves& curves) {
    Box box = bounds(curves);
    tolerance = map.working_tolerance(box);
    // Only lines need the bounds of the map, which take a pass over all of it.
    if (has_line(curves)) box.add(map.bounds());
    chords = chords_of(curves, tolerance, box.grown(box.size()));
  }
};

/// Whether `holds` is true of the middle of each part that these parameters cut a stretch into.
template <class Holds>
bool all_parts(const Stretch& stretch, std::vector<double> cuts, const Holds& holds) {
  cuts.push_back(0);
  cuts.push_back(1);
  std::sort(cuts.begin(), cuts.end());
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (!holds(lerp(stretch.a, stretch.b, (cuts[i - 1] + cuts[i]) / 2))) return false;
  }
  return true;
}

/// A region with its outline, which counts as inside.
class ClosedRegion {
 public:
  ClosedRegion(const Curves& outline, double tolerance)
      : tolerance_(tolerance), inside_(outline, tolerance), chords_(chords_of(outline, tolerance, {})) {
    std::vector<Box> boxes;
    boxes.reserve(chords_.size());
    for (const Stretch& chord : chords_) boxes.push_back(chord.bounds());
    tree_ = BoxTree(boxes);
  }

  Box bounds() const { return tree_.bounds().grown(on_edge * tolerance_); }

  bool contains(Point p) const {
    bool touches = false;
    tree_.search(Box{p, p}.grown(on_edge * tolerance_),
                 [&](std::uint32_t i) { touches |= chords_[i].distance(p) <= on_edge * tolerance_; });
    return touches || inside_.contains(p);
  }

  bool contains(const Stretch& stretch) const {
    const double sagitta = std::abs(stretch.sweep()) * stretch.length() / 8;
    if (sagitta > query_flattening * tolerance_) {
      const Point middle = stretch.nearest(0.5 * (stretch.a + stretch.b));
      return contains({stretch.a, middle, stretch.center, stretch.radius}) &&
             contains({middle, stretch.b, stretch.center, stretch.radius});
    }
    std::vector<double> cuts;
    tree_.search(stretch.bounds(), [&](std::uint32_t i) { chords_[i].crossings(stretch.a, stretch.b, cuts); });
    return contains(stretch.a) && contains(stretch.b) && all_parts(stretch, cuts, [&](Point p) { return contains(p); });
  }

 private:
  double tolerance_;
  Interior inside_;
  std::vector<Stretch> chords_;
  BoxTree tree_;
};

/// Calls visit(chain) once for each chain from vertex to vertex that has any of these edges.
template <class Visit>
void for_each_chain(const Subdivision& map, std::span<const EdgeId> edges, const Visit& visit) {
  std::vector<bool> seen(map.topology.edge_slots());
  for (const EdgeId edge : edges) {
    if (seen[edge.index]) continue;
    std::vector<EdgeId> chain;
    for (const HalfEdgeId half : map::chain_through(map, forward(edge))) chain.push_back(edge_of(half));
    for (const EdgeId link : chain) seen[link.index] = true;
    visit(chain);
  }
}

std::vector<EdgeId> whole_chains(const Subdivision& map, std::span<const EdgeId> edges) {
  std::vector<EdgeId> all;
  for_each_chain(map, edges,
                 [&](const std::vector<EdgeId>& chain) { all.insert(all.end(), chain.begin(), chain.end()); });
  return sorted_set(std::move(all));
}

}  // namespace

std::vector<FaceId> faces_along(const Subdivision& map, const Curves& curves) {
  const Query query(map, curves);
  const std::vector<Stretch>& chords = query.chords;
  return sorted_set(parallel_collect<FaceId>(chords.size(), 64, [&](std::size_t i, std::vector<FaceId>& out) {
    const Stretch& chord = chords[i];
    std::vector<double> cuts;
    map.search(chord.bounds(), [&](EdgeId, const Stretch& stretch) { stretch.crossings(chord.a, chord.b, cuts); });
    all_parts(chord, std::move(cuts), [&](Point p) {
      if (map::nearest_edge(map, p, on_edge * query.tolerance)) return true;
      if (const FaceId face = map::face_at(map, p); face != map::unbounded_face) out.push_back(face);
      return true;
    });
  }));
}

std::vector<FaceId> faces_inside(const Subdivision& map, const Curves& region) {
  const double tolerance = map.working_tolerance(bounds(region));
  const Curves outline = regions::unite(region, tolerance);
  const std::vector<FaceId> all = map::bounded_faces(map), crossed = faces_along(map, outline);
  std::vector<FaceId> uncrossed;
  std::set_difference(all.begin(), all.end(), crossed.begin(), crossed.end(), std::back_inserter(uncrossed));
  return covered_faces(map, uncrossed, outline, tolerance);
}

std::vector<EdgeId> edges_near(const Subdivision& map, std::span<const Point> points) {
  return whole_chains(map, parallel_collect<EdgeId>(points.size(), 64, [&](std::size_t i, std::vector<EdgeId>& out) {
                        if (const auto nearest = map::nearest_edge(map, points[i])) out.push_back(nearest->edge);
                      }));
}

std::vector<EdgeId> edges_along(const Subdivision& map, const Curves& curves) {
  const std::vector<Stretch> chords = Query(map, curves).chords;
  return whole_chains(map, parallel_collect<EdgeId>(chords.size(), 64, [&](std::size_t i, std::vector<EdgeId>& out) {
                        std::vector<double> cuts;
                        map.search(chords[i].bounds(), [&](EdgeId edge, const Stretch& stretch) {
                          cuts.clear();
                          stretch.crossings(chords[i].a, chords[i].b, cuts);
                          if (!cuts.empty()) out.push_back(edge);
                        });
                      }));
}

std::vector<EdgeId> edges_inside(const Subdivision& map, const Curves& region) {
  const double tolerance = map.working_tolerance(bounds(region));
  const ClosedRegion closed(regions::unite(region, tolerance), tolerance);
  std::vector<EdgeId> near;
  map.search(closed.bounds(), [&](EdgeId edge, const Stretch&) { near.push_back(edge); });
  near = sorted_set(std::move(near));
  const auto covered = parallel_collect<EdgeId>(near.size(), 64, [&](std::size_t i, std::vector<EdgeId>& out) {
    const Track& track = map.shape(near[i]).track;
    bool inside = track.at_first != EndKind::far && track.at_last != EndKind::far;
    map.for_each_stretch(forward(near[i]),
                         [&](const Stretch& stretch) { inside = inside && closed.contains(stretch); });
    if (inside) out.push_back(near[i]);
  });
  std::vector<EdgeId> whole;
  for_each_chain(map, covered, [&](const std::vector<EdgeId>& chain) {
    const auto is_covered = [&](EdgeId edge) { return std::binary_search(covered.begin(), covered.end(), edge); };
    if (std::all_of(chain.begin(), chain.end(), is_covered)) whole.insert(whole.end(), chain.begin(), chain.end());
  });
  return sorted_set(std::move(whole));
}

std::vector<EdgeId> dangling_edges(const Subdivision& map, std::span<const FaceId> faces) {
  std::vector<EdgeId> edges;
  for (const FaceId face : faces) {
    map.topology.for_each_side(face, [&](HalfEdgeId half) {
      if (is_forward(half) && map.topology.is_dangling(edge_of(half))) edges.push_back(edge_of(half));
    });
  }
  return sorted_set(std::move(edges));
}

std::vector<EdgeId> dangling_edges(const Subdivision& map) {
  return map.topology.edges_where([&](EdgeId edge) { return map.topology.is_dangling(edge); });
}

}  // namespace planeflow::geometry::edit
