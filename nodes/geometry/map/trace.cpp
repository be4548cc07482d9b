#include "nodes/geometry/map/trace.hpp"

#include <tuple>
#include <utility>

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/adjust.hpp"
#include "nodes/geometry/curve/measure.hpp"

namespace planeflow::geometry {
namespace {

/// In tolerances: how far from a node the curves that meet in it can be.
constexpr double node_radius = 2.5;

/// A place on a source piece.
struct Place {
  SourceId source;
  double t;
  const Piece* piece;

  bool is_end() const { return (t == 0 || t == 1) && !std::holds_alternative<Line>(*piece); }
  bool is_straight() const { return is_segment(*piece) || std::holds_alternative<Line>(*piece); }
};

/// Newton's method from two nearby places. Nothing if it does not settle within `radius` of `near`.
std::optional<Point> crossing(Place a, Place b, Point near, double radius) {
  constexpr int max_steps = 6;
  const double rounding = 0x1p-50 * (std::abs(near.x) + std::abs(near.y) + radius);
  for (int step = 0; step < max_steps; ++step) {
    const Point p = point_at(*a.piece, a.t), q = point_at(*b.piece, b.t);
    if (!(distance(p, near) <= radius)) break;
    const Point u = velocity_at(*a.piece, a.t), v = velocity_at(*b.piece, b.t);
    // A level or upright line knows one coordinate exactly.
    if (distance(p, q) <= std::max(4 * rounding, step > 2 ? 1e-6 * radius : 0))
      return Point{v.x == 0 ? q.x : p.x, v.y == 0 ? q.y : p.y};
    a.t += cross(q - p, v) / cross(u, v);
    b.t += cross(q - p, u) / cross(u, v);
    const auto is_on_piece = [](const Place& place) { return place.is_straight() || (place.t >= 0 && place.t <= 1); };
    if (!is_on_piece(a) || !is_on_piece(b) || !std::isfinite(a.t + b.t)) break;
  }
  return std::nullopt;
}

/// Whether `second` goes on along the piece that `first` follows, perhaps after a scrap that was erased.
bool runs_on(const Subdivision& map, HalfEdgeId first, HalfEdgeId second) {
  const SourceId source = map.shape(edge_of(first)).span.source;
  if (source != map.shape(edge_of(second)).span.source || is_forward(first) != is_forward(second)) return false;
  const double stop = map.origin_parameter(twin(first)), resume = map.origin_parameter(second);
  if (std::abs(stop - resume) <= 1e-12) return true;
  const auto is_at_node = [&](double share) {
    const Point between = point_at(*map.source(source).piece, stop + share * (resume - stop));
    return distance(between, map.origin(second)) <= node_radius * map.tolerance;
  };
  return is_at_node(0.5) && is_at_node(0.2);
}

/// Appends the part of one source piece from the origin of `first`, which is `from`, to the head of `last`.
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
  if (is_segment(piece) || std::holds_alternative<Line>(piece)) {
    if (from != to) path.pieces.emplace_back(Bezier{from, to});
    return;
  }
  t0 = project(piece, from, t0);
  t1 = project(piece, to, t1);
  if (from == to && distance(point_at(piece, (t0 + t1) / 2), from) <= map.tolerance) return;
  append_with_ends(part(piece, t0, t1), from, to, path.pieces);
}

/// The chains that are left of one path, from its edges in order.
std::vector<Path> trace_remains(const Subdivision& map, std::span<const EdgeId> edges) {
  const auto joins = [&](HalfEdgeId before, HalfEdgeId after) {
    return map.origin(twin(before)) == map.origin(after) && map.origin_kind(after) != EndKind::far;
  };
  std::vector<std::vector<HalfEdgeId>> chains;
  for (const EdgeId edge : edges) {
    if (chains.empty() || !joins(chains.back().back(), forward(edge))) chains.emplace_back();
    chains.back().push_back(forward(edge));
  }
  const bool wraps = map.source(edges.front()).path->closed && joins(chains.back().back(), chains.front().front());
  if (wraps && chains.size() == 1) return {trace(map, chains.front(), true)};
  if (wraps) {
    chains.front().insert(chains.front().begin(), chains.back().begin(), chains.back().end());
    chains.pop_back();
  }
  std::vector<Path> paths;
  paths.reserve(chains.size());
  for (const auto& chain : chains) paths.push_back(trace(map, chain, false));
  return paths;
}

}  // namespace

Point true_origin(const Subdivision& map, HalfEdgeId half) {
  const Point node = map.origin(half);
  if (map.exact()) return node;
  // The best of each kind, by a ranking that does not depend on where the walk round the node starts.
  std::optional<Place> end, through, across;
  const auto outranks = [](const Place& a, const std::optional<Place>& b) {
    return !b || std::tuple(!a.is_straight(), a.source, a.t) < std::tuple(!b->is_straight(), b->source, b->t);
  };
  map.topology.for_each_around(half, [&](HalfEdgeId out) {
    const SourceId source = map.shape(edge_of(out)).span.source;
    const Place place{source, map.origin_parameter(out), map.source(source).piece};
    if (place.is_end()) {
      if (outranks(place, end)) end = place;
    } else if (outranks(place, through)) {
      across = std::exchange(through, place);
    } else if ((place.source != through->source || place.t != through->t) && outranks(place, across)) {
      across = place;
    }
  });

  const double radius = node_radius * map.tolerance;
  if (!end && across) {
    if (const auto point = crossing(*through, *across, node, radius)) return *point;
  }
  const Point wanted = end ? point_at(*end->piece, end->t) : node;
  if (!through) return wanted;
  // A curve that runs through the node stays as it is, and the ends come to it.
  const Point foot = point_at(*through->piece, project(*through->piece, wanted, through->t));
  return end && distance(foot, wanted) <= 1e-6 * radius ? wanted : foot;
}

Path trace(const Subdivision& map, std::span<const HalfEdgeId> chain, bool closed, Pieces pieces) {
  const std::size_t count = chain.size();
  // A closed path starts at a corner between pieces, if it has one.
  std::size_t shift = 0;
  const auto merges = [&](HalfEdgeId a, HalfEdgeId b) { return pieces == Pieces::fewest && runs_on(map, a, b); };
  while (closed && shift < count && merges(chain[(shift + count - 1) % count], chain[shift])) ++shift;
  const auto at = [&](std::size_t i) { return chain[(shift + i) % count]; };

  Path path{{}, closed};
  path.pieces.reserve(std::min<std::size_t>(count, 8));
  const Point start = true_origin(map, at(0));
  Point from = start;
  for (std::size_t first = 0, last = 0; first < count; first = ++last) {
    while (last + 1 < count && merges(at(last), at(last + 1))) ++last;
    const Point to = closed && last + 1 == count ? start : true_origin(map, twin(at(last)));
    append_part(map, at(first), at(last), from, to, path);
    from = to;
  }
  return path;
}

TracedEdges trace_edges(const Subdivision& map, Ink least) {
  // A path's pieces have consecutive ids, so it is known by that of its first.
  Groups<SourceId, EdgeId> by_path(map.source_count(), [&](const auto& add) {
    for (EdgeId edge(0); edge.index < map.topology.edge_slots(); ++edge.index) {
      if (!map.topology.alive(edge)) continue;
      const Source& source = map.source(edge);
      const auto position = static_cast<std::uint32_t>(source.piece - source.path->pieces.data());
      if (source.ink >= least) add(SourceId(map.shape(edge).span.source.index - position), edge);
    }
  });
  std::vector<std::span<EdgeId>> of_path;
  for (SourceId id(0); id.index < map.source_count(); ++id.index) {
    if (!by_path[id].empty()) of_path.push_back(by_path[id]);
  }
  std::vector<std::vector<Path>> remains(of_path.size());
  parallel_for(of_path.size(), 64, [&](std::size_t i) {
    const auto position = [&](EdgeId edge) {
      return std::tuple(map.shape(edge).span.source, map.origin_parameter(forward(edge)),
                        map.origin_parameter(twin(forward(edge))), edge);
    };
    std::sort(of_path[i].begin(), of_path[i].end(), [&](EdgeId a, EdgeId b) { return position(a) < position(b); });
    remains[i] = trace_remains(map, of_path[i]);
  });

  TracedEdges traced;
  const Shape* last_shape = nullptr;
  for (std::size_t i = 0; i < of_path.size(); ++i) {
    const SourceId id = map.shape(of_path[i].front()).span.source;
    const Source& source = map.source(id);
    const Shape& shape = map.source_shape(id);
    for (Path& path : remains[i]) {
      if (path.pieces.empty()) continue;
      if (std::exchange(last_shape, &shape) != &shape || traced.roles.back().ink != source.ink) {
        traced.curves.push_back({{}, shape.rule, shape.style});
        traced.roles.push_back({source.ink});
      }
      traced.curves.back().paths.push_back(std::move(path));
    }
  }
  return traced;
}

}  // namespace planeflow::geometry
