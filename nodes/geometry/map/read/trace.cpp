#include "nodes/geometry/map/read/trace.hpp"

#include <tuple>
#include <utility>

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/adjust.hpp"
#include "nodes/geometry/curve/crossing.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/map/budget.hpp"

namespace planeflow::geometry::map {
namespace {

/// Parameters this near are one, which rounding alone has told apart.
constexpr double same_parameter = 1e-12;

/// A place on a source piece.
struct Place {
  SourceId source;
  double t;
  const Piece* piece;
  bool is_end, is_straight;
  bool runs_through = false;  // the piece has an edge on either side of the node

  Place(SourceId id, double parameter, const Piece& own)
      : source(id),
        t(parameter),
        piece(&own),
        is_end((t == 0 || t == 1) && !std::holds_alternative<Line>(own)),
        is_straight(is_segment(own) || std::holds_alternative<Line>(own)) {}
};

/// How many pieces after its track's own a parameter lies. A joint counts as the end of the earlier one.
std::uint32_t pieces_before(const Piece& first, double t) {
  return t <= 1 || std::holds_alternative<Line>(first) ? 0 : static_cast<std::uint32_t>(std::ceil(t)) - 1;
}

Place place_at(const Subdivision& map, SourceId source, double t) {
  const Piece* first = map.source(source).piece;
  const std::uint32_t k = pieces_before(*first, t);
  return {SourceId(source.index + k), t - k, first[k]};
}

Place place_of(const Subdivision& map, HalfEdgeId out) {
  const auto [sheet, track] = map.shape(edge_of(out));
  return place_at(map, track.source, sheet.parameters[is_forward(out) ? track.first : track.last]);
}

/// An order of the places at a node that does not depend on where the walk round it started.
bool ranks_before(const Place& a, const Place& b) {
  const auto rank = [](const Place& p) { return std::tuple(p.is_end, !p.runs_through, !p.is_straight, p.source, p.t); };
  return rank(a) < rank(b);
}

/// The node's point if two pieces end there and nothing else does, as at most nodes of an outline.
std::optional<Point> joint_at(const Subdivision& map, HalfEdgeId half) {
  if (!map.topology.leaves_degree_two(half)) return std::nullopt;
  const Place a = place_of(map, half), b = place_of(map, map.topology.around(half));
  if (!a.is_end || !b.is_end) return std::nullopt;
  const Place& first = ranks_before(a, b) ? a : b;
  return first.t == 0 ? start(*first.piece) : end(*first.piece);
}

/// Newton's method from two nearby places. Nothing if it does not settle within the node at `near`.
std::optional<Point> crossing(Place a, Place b, Point near, double tolerance) {
  const auto jet_of = [](const Place& place) {
    return [&place](double t) { return Jet{point_at(*place.piece, t), velocity_at(*place.piece, t)}; };
  };
  const double radius = budget::node_radius * tolerance;
  const CrossingGoal goal{.gap = 0x1p-48 * (std::abs(near.x) + std::abs(near.y) + radius),  // rounding
                          .worst_gap = budget::same_place * tolerance,
                          .runs_on = {a.is_straight, b.is_straight}};
  const std::optional<Approach> found = find_crossing(jet_of(a), jet_of(b), {a.t, b.t}, goal);
  if (!found || !(distance(found->first.at, near) <= radius)) return std::nullopt;
  // A level or upright line knows one coordinate exactly.
  const auto [q, v] = found->second;
  return Point{v.x == 0 ? q.x : found->first.at.x, v.y == 0 ? q.y : found->first.at.y};
}

/// Whether `second` goes on along the piece that `first` follows, perhaps after a scrap that was erased.
bool runs_on(const Subdivision& map, HalfEdgeId first, HalfEdgeId second) {
  const SourceId source = map.shape(edge_of(first)).track.source;
  if (source != map.shape(edge_of(second)).track.source || is_forward(first) != is_forward(second)) return false;
  const double stop = map.origin_parameter(twin(first)), resume = map.origin_parameter(second);
  if (std::abs(stop - resume) <= same_parameter) return true;
  const Box node = Box::around(map.origin(second), map.origin(second)).grown(budget::node_radius * map.tolerance);
  const auto [low, high] = std::minmax(stop, resume);
  const Place middle = place_at(map, source, (low + high) / 2);
  if (!node.contains(point_at(*middle.piece, middle.t))) return false;
  // No samples would do: a curve may come back to the node any number of times.
  const Piece* row = map.source(source).piece;
  const std::uint32_t lowest = pieces_before(*row, low), highest = pieces_before(*row, high);
  for (std::uint32_t k = lowest; k <= highest; ++k) {
    if (!node.contains(bounds(part(row[k], k == lowest ? low - k : 0, k == highest ? high - k : 1)))) return false;
  }
  return true;
}

/// Appends the part of a piece from about `t0`, which is at `from`, to about `t1`, which is at `to`.
void append_between(const Piece& piece, double t0, double t1, Point from, Point to, double tolerance, Path& path) {
  if (is_segment(piece) || std::holds_alternative<Line>(piece)) {
    if (from != to) path.pieces.emplace_back(Bezier{from, to});
    return;
  }
  if (from != to && t0 == 0 && t1 == 1 && from == start(piece) && to == end(piece)) return path.pieces.push_back(piece);
  if (from != to && t0 == 1 && t1 == 0 && from == end(piece) && to == start(piece))
    return path.pieces.push_back(reversed(piece));
  t0 = project(piece, from, t0);
  t1 = project(piece, to, t1);
  if (from == to && distance(point_at(piece, (t0 + t1) / 2), from) <= tolerance) return;
  append_with_ends(part(piece, t0, t1), from, to, path.pieces);
}

/// Appends the part of a source from the origin of `first`, which is `from`, to the head of `last`.
void append_part(const Subdivision& map, HalfEdgeId first, HalfEdgeId last, Point from, Point to, Path& path) {
  const Piece& piece = *map.source(edge_of(first)).piece;
  double t0 = map.origin_parameter(first), t1 = map.origin_parameter(twin(last));
  const bool from_far = map.origin_kind(first) == EndKind::far, to_far = map.origin_kind(twin(last)) == EndKind::far;
  if (from_far || to_far) {
    const double ahead = std::copysign(infinity, t1 - t0);
    path.pieces.push_back(
        part(piece, from_far ? -ahead : project(piece, from, t0), to_far ? ahead : project(piece, to, t1)));
    return;
  }
  const std::uint32_t highest = pieces_before(piece, std::max(t0, t1));
  const std::uint32_t lowest = highest == 0 ? 0 : std::min(static_cast<std::uint32_t>(std::min(t0, t1)), highest);
  const bool is_onward = t0 < t1;
  std::uint32_t k = is_onward ? lowest : highest;
  for (; k != (is_onward ? highest : lowest); k += is_onward ? 1 : -1) {
    const Piece& own = (&piece)[k];
    const Point joint = is_onward ? end(own) : start(own);
    append_between(own, t0 - k, is_onward ? 1 : 0, std::exchange(from, joint), joint, map.tolerance, path);
    t0 = is_onward ? k + 1 : k;
  }
  append_between((&piece)[k], t0 - k, t1 - k, from, to, map.tolerance, path);
}

/// Whether the node that a half-edge leaves is a junction other than two pieces crossing. Those still cross if they
/// move a little; at any other, something ends on the piece.
bool is_contact(const Subdivision& map, HalfEdgeId half) {
  if (map.topology.leaves_degree_two(half)) return false;
  const HalfEdgeId second = map.topology.around(half), third = map.topology.around(second),
                   fourth = map.topology.around(third);
  const auto source = [&](HalfEdgeId side) { return map.shape(edge_of(side)).track.source; };
  return map.topology.around(fourth) != half || source(half) != source(third) || source(second) != source(fourth);
}

/// Whether the node that a half-edge leaves is on its source piece, near enough for a later map to find the contact.
bool is_on_source(const TrueOrigins& origins, HalfEdgeId half) {
  const Subdivision& map = origins.map();
  const Piece& piece = *map.source(edge_of(half)).piece;
  const Point p = origins(half);
  const double near = std::max(budget::kept_contact * map.tolerance, 0x1p-46 * (std::abs(p.x) + std::abs(p.y)));
  return distance(point_at(piece, project(piece, p, map.origin_parameter(half))), p) <= near;
}

/// Whether one piece along these half-edges would still pass through the contacts between them.
bool keeps_contacts(const TrueOrigins& origins, std::span<const HalfEdgeId> run) {
  bool any = false;
  for (const HalfEdgeId half : run.subspan(1)) {
    if (!is_contact(origins.map(), half)) continue;
    if (!is_on_source(origins, half)) return false;
    any = true;
  }
  return !any || (is_on_source(origins, run.front()) && is_on_source(origins, twin(run.back())));
}

/// Turns a chain of half-edges into a path, a run at a time. A run follows one source piece.
class Tracer {
 public:
  using Chain = std::span<const HalfEdgeId>;

  Tracer(const TrueOrigins& origins, Pieces pieces) : map_(origins.map()), origins_(origins), pieces_(pieces) {}

  Path trace(Chain chain, bool closed) && {
    if (closed) chain = from_a_corner(chain);
    path_.closed = closed;
    path_.pieces.reserve(count_pieces(chain));
    at_ = origins_(chain.front());
    while (!chain.empty()) {
      const Chain run = chain.first(run_length(chain));
      append_run(run);
      chain = chain.subspan(run.size());
    }
    return std::move(path_);
  }

 private:
  bool merges(HalfEdgeId first, HalfEdgeId second) const {
    if (pieces_ == Pieces::to_each_junction && !(map_.topology.leaves_degree_two(second) &&
                                                 map_.origin_parameter(twin(first)) == map_.origin_parameter(second)))
      return false;
    return runs_on(map_, first, second);
  }

  /// Most often the number of pieces.
  std::size_t count_pieces(Chain chain) const {
    std::size_t count = 0;
    SourceId last;
    for (const HalfEdgeId half : chain) {
      const SourceId first = place_of(map_, half).source, own = place_of(map_, twin(half)).source;
      count += std::max(first.index, own.index) - std::min(first.index, own.index) +
               (std::exchange(last, own) != first ? 1 : 0);
    }
    return count;
  }

  std::size_t run_length(Chain chain) const {
    std::size_t length = 1;
    while (length < chain.size() && merges(chain[length - 1], chain[length])) ++length;
    return length;
  }

  /// The same loop, starting where a run does, so that its start splits no piece.
  Chain from_a_corner(Chain loop) {
    if (!merges(loop.back(), loop.front())) return loop;
    const Chain head = loop.first(run_length(loop)), tail = loop.subspan(head.size());
    turned_.assign(tail.begin(), tail.end());
    turned_.insert(turned_.end(), head.begin(), head.end());
    return turned_;
  }

  /// One piece; or one from each contact to the next, if a single piece would miss them.
  void append_run(Chain run) {
    std::size_t first = 0;
    if (pieces_ == Pieces::keeping_contacts && !keeps_contacts(origins_, run)) {
      for (std::size_t i = 1; i < run.size(); ++i) {
        if (is_contact(map_, run[i])) append_piece(run[std::exchange(first, i)], run[i - 1]);
      }
    }
    append_piece(run[first], run.back());
  }

  void append_piece(HalfEdgeId first, HalfEdgeId last) {
    const Point to = origins_(twin(last));
    append_part(map_, first, last, std::exchange(at_, to), to, path_);
  }

  const Subdivision& map_;
  const TrueOrigins& origins_;
  Pieces pieces_;
  std::vector<HalfEdgeId> turned_;
  Path path_;
  Point at_;  // where the path has come to
};

/// The chains that are left of one path, from its edges in order.
std::vector<Path> trace_remains(const TrueOrigins& origins, std::span<const EdgeId> edges) {
  const Subdivision& map = origins.map();
  const auto joins = [&](HalfEdgeId before, HalfEdgeId after) {
    return map.origin(twin(before)) == map.origin(after) && map.origin_kind(after) != EndKind::far;
  };
  std::vector<std::vector<HalfEdgeId>> chains;
  for (const EdgeId edge : edges) {
    if (chains.empty() || !joins(chains.back().back(), forward(edge))) chains.emplace_back();
    chains.back().push_back(forward(edge));
  }
  const bool wraps = map.source(edges.front()).path->closed && joins(chains.back().back(), chains.front().front());
  if (wraps && chains.size() == 1) return {trace(origins, chains.front(), true, Pieces::keeping_contacts)};
  if (wraps) {
    chains.front().insert(chains.front().begin(), chains.back().begin(), chains.back().end());
    chains.pop_back();
  }
  std::vector<Path> paths;
  paths.reserve(chains.size());
  for (const auto& chain : chains) paths.push_back(trace(origins, chain, false, Pieces::keeping_contacts));
  return paths;
}

}  // namespace

Point true_origin(const Subdivision& map, HalfEdgeId half) {
  const Point node = map.origin(half);
  if (map.exact()) return node;
  thread_local std::vector<Place> places;
  places.clear();
  map.topology.for_each_around(half, [&](HalfEdgeId out) { places.push_back(place_of(map, out)); });
  // A piece that runs through the node is listed twice.
  const auto name = [](const Place& p) { return std::pair(p.source, p.t); };
  std::ranges::sort(places, {}, name);
  for (std::size_t i = 1; i < places.size(); ++i) places[i - 1].runs_through = name(places[i - 1]) == name(places[i]);
  places.erase(std::ranges::unique(places, {}, name).begin(), places.end());
  std::sort(places.begin(), places.end(), ranks_before);
  const auto ends = std::find_if(places.begin(), places.end(), [](const Place& place) { return place.is_end; });
  const Place* end = ends != places.end() ? &*ends : nullptr;
  const Place* through = ends - places.begin() > 0 ? places.data() : nullptr;
  const Place* across = ends - places.begin() > 1 ? &places[1] : nullptr;

  if (!end && across) {
    if (const auto point = crossing(*through, *across, node, map.tolerance)) return *point;
  }
  const Point wanted = end ? point_at(*end->piece, end->t) : node;
  if (!through) return wanted;
  // A curve that runs through the node stays as it is, and the ends come to it.
  const Point foot = point_at(*through->piece, project(*through->piece, wanted, through->t));
  return end && distance(foot, wanted) <= budget::same_place * map.tolerance ? wanted : foot;
}

Point TrueOrigins::operator()(HalfEdgeId half) const {
  constexpr int least_hub_degree = 16;
  if (map_.exact()) return map_.origin(half);
  if (const std::optional<Point> joint = joint_at(map_, half)) return *joint;
  HalfEdgeId out = half;
  for (int degree = 1; degree < least_hub_degree; ++degree) {
    out = map_.topology.around(out);
    if (out == half) return true_origin(map_, half);
  }
  const Point node = map_.origin(half);
  const std::lock_guard lock(mutex_);
  const auto [hub, is_new] = hubs_.try_emplace({node.x, node.y});
  if (is_new) hub->second = true_origin(map_, half);
  return hub->second;
}

Path trace(const TrueOrigins& origins, std::span<const HalfEdgeId> chain, bool closed, Pieces pieces) {
  return Tracer(origins, pieces).trace(chain, closed);
}

TracedEdges trace_edges(const Subdivision& map, Ink least) {
  return trace_edges(map, [&](EdgeId edge) { return map.source(edge).ink >= least; });
}

TracedEdges trace_edges(const Subdivision& map, const std::function<bool(EdgeId)>& wanted) {
  const std::vector<EdgeId> edges = map.topology.edges_where(wanted);
  // A path's pieces have consecutive ids, so it is known by that of its first.
  Groups<SourceId, EdgeId> by_path(map.source_count(), [&](const auto& add) {
    for (const EdgeId edge : edges) {
      const Source& source = map.source(edge);
      const auto position = static_cast<std::uint32_t>(source.piece - source.path->pieces.data());
      add(SourceId(map.shape(edge).track.source.index - position), edge);
    }
  });
  std::vector<std::span<EdgeId>> of_path;
  for (SourceId id(0); id.index < map.source_count(); ++id.index) {
    if (!by_path[id].empty()) of_path.push_back(by_path[id]);
  }
  const TrueOrigins origins(map);
  std::vector<std::vector<Path>> remains(of_path.size());
  parallel_for(of_path.size(), 64, [&](std::size_t i) {
    const auto position = [&](EdgeId edge) {
      return std::tuple(map.shape(edge).track.source, map.origin_parameter(forward(edge)),
                        map.origin_parameter(twin(forward(edge))), edge);
    };
    std::sort(of_path[i].begin(), of_path[i].end(), [&](EdgeId a, EdgeId b) { return position(a) < position(b); });
    remains[i] = trace_remains(origins, of_path[i]);
  });

  TracedEdges traced;
  const Shape* last_shape = nullptr;
  for (std::size_t i = 0; i < of_path.size(); ++i) {
    const SourceId id = map.shape(of_path[i].front()).track.source;
    const Source& source = map.source(id);
    const Shape& shape = map.source_shape(id);
    for (Path& path : remains[i]) {
      if (path.pieces.empty()) continue;
      if (std::exchange(last_shape, &shape) != &shape || traced.roles.back().ink != source.ink) {
        traced.curves.push_back({{}, shape.rule, shape.style});
        traced.roles.push_back({source.ink});
        traced.shapes.push_back(source.shape);
      }
      traced.curves.back().paths.push_back(std::move(path));
    }
  }
  return traced;
}

}  // namespace planeflow::geometry::map
