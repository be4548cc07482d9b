#include "nodes/geometry/edit/gaps.hpp"

#include <queue>
#include <set>
#include <unordered_map>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/edit/redraw.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/insert/insert.hpp"
#include "nodes/geometry/map/read/locate.hpp"

namespace planeflow::geometry::edit {
namespace {

using map::EdgeId;
using map::EndKind;
using map::FaceId;
using map::HalfEdgeId;
using map::Ink;
using map::Role;
using map::SourceId;
using map::Sources;
using map::Stretch;
using map::Subdivision;

/// A bridge must save a way along edges this many times its length. Lower, and a hook bridges to itself; higher, and
/// a small open ring stays open.
constexpr double least_detour = 3;

/// Distances from a free end along edges, found as far as they are asked for (Dijkstra).
class Ways {
 public:
  Ways(const Subdivision& map, HalfEdgeId end) : map_(map) { frontier_.emplace(0, end); }

  /// Whether the search has stopped at its limit of edges, so that it misses short ways.
  bool gave_up() const { return entered_.size() >= max_edges; }

  /// Whether point `on` of an edge's stretch i is within `limit` of the end.
  bool reach(EdgeId edge, std::uint32_t i, Point on, double limit) {
    while (!frontier_.empty() && frontier_.top().first <= limit && !gave_up()) {
      const auto [way, half] = frontier_.top();
      frontier_.pop();
      if (!entered_.emplace(half.index, way).second) continue;
      const double onward = way + lengths(edge_of(half)).back();
      map_.topology.for_each_around(twin(half), [&](HalfEdgeId out) { frontier_.emplace(onward, out); });
    }
    const auto from_tail = entered_.find(forward(edge).index), from_head = entered_.find(twin(forward(edge)).index);
    if (from_tail == entered_.end() && from_head == entered_.end()) return false;
    const auto [sheet, track] = map_.shape(edge);
    const std::vector<double>& sums = lengths(edge);
    const double along = sums[i - track.first] + distance(sheet.point(i), on);
    return (from_tail != entered_.end() && from_tail->second + along <= limit) ||
           (from_head != entered_.end() && from_head->second + sums.back() - along <= limit);
  }

 private:
  static constexpr std::size_t max_edges = 256;

  /// From the edge's start to each of its points.
  const std::vector<double>& lengths(EdgeId edge) {
    std::vector<double>& sums = lengths_[edge.index];
    if (sums.empty()) {
      sums.push_back(0);
      map_.for_each_stretch(forward(edge),
                            [&](const Stretch& stretch) { sums.push_back(sums.back() + stretch.length()); });
    }
    return sums;
  }

  using Step = std::pair<double, HalfEdgeId>;
  const Subdivision& map_;
  std::priority_queue<Step, std::vector<Step>, std::greater<>> frontier_;
  std::unordered_map<std::uint32_t, double> entered_;
  std::unordered_map<std::uint32_t, std::vector<double>> lengths_;
};

struct Bridge {
  Stretch way;
  HalfEdgeId end;  ///< The free end that it leaves.
  EdgeId onto;
};

std::optional<Bridge> find_bridge(const Subdivision& map, HalfEdgeId end, double gap) {
  const Point from = map.origin(end);
  const Point tangent = tangent_at(*map.source(edge_of(end)).piece, map.origin_parameter(end));
  const Point ahead = from + (is_forward(end) ? -gap : gap) * tangent;
  const bool is_stub = overshoots(map, end, gap);
  Ways ways(map, end);
  std::optional<Bridge> best;
  double limit = gap;
  const auto offer = [&](EdgeId edge, std::uint32_t i, Point to) {
    const double width = distance(from, to);
    if (width >= limit || !map.topology.alive(edge)) return;
    if (ways.reach(edge, i, to, least_detour * width + (is_stub ? 2 * gap : map.tolerance))) return;
    if (is_stub && ways.gave_up()) {  // an overshoot in a thicket has no gap to close
      limit = 0;
      return;
    }
    best = {{from, to}, end, edge};
    limit = width;
  };

  const Line beam{from, ahead, true};
  std::vector<double> hits;
  for (const auto& sheet : map.sheets) {
    const auto bound = [&](const Box& box) { return beam.range_in(box) ? distance(box, from) : infinity; };
    sheet->search_best(from, bound, limit, [&](EdgeId edge, std::uint32_t i) {
      hits.clear();
      map.stretch(*sheet, edge, i).crossings(from, ahead, hits);
      for (const double t : hits) offer(edge, i, lerp(from, ahead, t));
    });
  }
  if (best || is_stub) return best;
  for (const auto& sheet : map.sheets) {
    sheet->search_best(
        from, [&](const Box& box) { return distance(box, from); }, limit,
        [&](EdgeId edge, std::uint32_t i) { offer(edge, i, map.stretch(*sheet, edge, i).nearest(from)); });
  }
  return best;
}

/// The free end that a half-edge leads to, with no junction on the way and edges of less than `gap` in between.
HalfEdgeId free_end_ahead(const Subdivision& map, HalfEdgeId half, double gap) {
  const HalfEdgeId first = half;
  for (double way = 0; map.topology.leaves_degree_two(twin(half));) {
    half = map.topology.next(half);
    way += map.length(edge_of(half));
    if (way >= gap || half == first) return {};
  }
  return map.topology.leaves_free_end(twin(half)) ? twin(half) : HalfEdgeId();
}

/// The shortest bridges that are clear of each other. One near another may be needless once that is in place.
std::vector<Stretch> choose_apart(const Subdivision& map, std::vector<Bridge> bridges, double gap) {
  std::stable_sort(bridges.begin(), bridges.end(),
                   [](const Bridge& a, const Bridge& b) { return a.way.length() < b.way.length(); });
  std::vector<Box> boxes;
  boxes.reserve(bridges.size());
  for (const Bridge& bridge : bridges) boxes.push_back(bridge.way.bounds().grown(bridge.way.length() / 2));
  const BoxTree tree(boxes);
  std::vector<bool> crowded(bridges.size());
  std::set<HalfEdgeId> passed;
  std::vector<Stretch> chosen;
  for (std::size_t i = 0; i < bridges.size(); ++i) {
    if (crowded[i] || passed.contains(bridges[i].end)) continue;
    chosen.push_back(bridges[i].way);
    tree.search(boxes[i], [&](std::uint32_t other) { crowded[other] = true; });
    // An end that this bridge lands beside may only overshoot now: two ends that pass each other need one bridge.
    for (const HalfEdgeId half : {forward(bridges[i].onto), twin(forward(bridges[i].onto))}) {
      const HalfEdgeId end = free_end_ahead(map, half, gap);
      if (end && distance(map.origin(end), bridges[i].way.b) < gap) passed.insert(end);
    }
  }
  return chosen;
}

}  // namespace

std::vector<HalfEdgeId> free_ends(const Subdivision& map) {
  return parallel_collect<HalfEdgeId>(map.topology.half_edges.size(), 16384,
                                      [&](std::size_t i, std::vector<HalfEdgeId>& out) {
                                        const HalfEdgeId half(i);
                                        if (map.topology.leaves_free_end(half) && map.origin_kind(half) != EndKind::far)
                                          out.push_back(half);
                                      });
}

bool overshoots(const Subdivision& map, HalfEdgeId half, double gap) {
  for (double way = map.length(edge_of(half)); way < gap; way += map.length(edge_of(half))) {
    half = map.topology.next(half);
    if (!map.topology.leaves_degree_two(half)) return !map.topology.leaves_free_end(half);
  }
  return false;
}

void bridge_gaps(Subdivision& map, double gap) {
  move_to_grid(map);
  if (map.sheets.empty()) return;
  // An opening of just `gap` in the user's numbers is closed, whichever way its ends were rounded and flattened.
  gap = std::min(gap + map::budget::reach * map.tolerance, map.grid().extent().size());
  std::set<std::pair<double, double>> bridged;  // so that an end whose bridge was absorbed is not tried for ever
  while (true) {
    std::vector<HalfEdgeId> ends = free_ends(map);
    std::erase_if(ends, [&](HalfEdgeId end) { return bridged.contains({map.origin(end).x, map.origin(end).y}); });
    std::vector<Bridge> found = parallel_collect<Bridge>(ends.size(), 16, [&](std::size_t i, std::vector<Bridge>& out) {
      if (const auto bridge = find_bridge(map, ends[i], gap)) out.push_back(*bridge);
    });
    if (found.empty()) return;
    Curves bridges(1);
    for (const Stretch& bridge : choose_apart(map, std::move(found), gap)) {
      bridged.emplace(bridge.a.x, bridge.a.y);
      bridges.front().paths.push_back(polyline(std::array{bridge.a, bridge.b}));
    }
    map::insert(map, std::make_shared<const Sources>(std::move(bridges), Role{Ink::hidden}));
  }
}

std::optional<Leak> find_leak(Subdivision map, Point p) {
  const Box bounds = map.bounds();
  if (!bounds.contains(p)) return std::nullopt;
  move_to_grid(map);
  const std::uint32_t first_bridge = map.source_count();
  constexpr double widest_share = 0.25;  // of the drawing; a wider opening is no gap
  for (double gap = map::budget::surely_apart * map.tolerance;
       gap < 2 * widest_share * bounds.size() && map::face_at(map, p) == map::unbounded_face; gap *= 2) {
    bridge_gaps(map, std::min(gap, widest_share * bounds.size()));
  }

  const FaceId face = map::face_at(map, p);
  std::optional<Leak> leak;
  double nearest = infinity, widest = 0;
  const auto offer = [&](HalfEdgeId half) {
    const SourceId source = map.shape(edge_of(half)).track.source;
    if (source.index < first_bridge || (face != map::unbounded_face && map.topology.is_dangling(edge_of(half)))) return;
    const Stretch bridge{start(*map.source(source).piece), end(*map.source(source).piece)};
    widest = std::max(widest, bridge.length());
    if (bridge.distance(p) >= nearest) return;
    nearest = bridge.distance(p);
    leak = {bridge.a, bridge.b};
  };
  if (face == map::unbounded_face) {
    map.topology.for_each_side(face, offer);
  } else {
    map.topology.walk(map.topology.contours[map.topology.faces[face].outer].start, offer);
    if (leak) leak->widest = widest;
  }
  return leak;
}

}  // namespace planeflow::geometry::edit
