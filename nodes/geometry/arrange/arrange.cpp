#include "nodes/geometry/arrange/arrange.hpp"

#include "nodes/geometry/arrange/budget.hpp"
#include "nodes/geometry/arrange/embed.hpp"
#include "nodes/geometry/arrange/shrink.hpp"
#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/slivers.hpp"

namespace planeflow::geometry::arrange {
namespace {

using map::ContourId;
using map::EdgeId;
using map::FaceId;
using map::HalfEdgeId;
using map::Sheet;
using map::SourceId;
using map::Sources;
using map::Subdivision;
using map::Topology;

/// In sizes of the drawing. With a tolerance, lines that cross beyond this are parallel: rounded sines and cosines
/// put such crossings near 1e15, and no intended one is farther than a few thousand.
constexpr double horizon_distance = 1e6;

/// In sizes of the drawing: how far an unbounded edge is followed when points are located and edges picked.
constexpr double tail_length = 64;

/// The same angle, between -π and π.
double wrapped(double angle) {
  constexpr double whole = 0x1.8p52;  // adding it rounds, without a branch
  return angle - 2 * pi * (angle * (0.5 / pi) + whole - whole);
}

/// Finds the parameters on their source pieces of the two ends of edges.
class Parameters {
 public:
  std::array<double, 2> on(const Piece& piece, Point a, Point b) {
    const auto* arc = std::get_if<Arc>(&piece);
    if (arc == nullptr) {
      const Point origin = start(piece), u = end(piece) - origin;
      const auto along = [&](Point p) {
        const double t = dot(p - origin, u) / dot(u, u);
        return std::holds_alternative<Line>(piece) ? t : std::clamp(t, 0.0, 1.0);  // a welded end may lie beyond
      };
      return {along(a), along(b)};
    }
    // Measured from the edge's middle, so that an end at the start of a full circle is 0 or 1 as the edge needs.
    const double from = angle_of(*arc, a), half_sweep = wrapped(angle_of(*arc, b) - from) / 2;
    const double scale = 1 / arc->sweep;
    const double middle = 0.5 + wrapped(from + half_sweep - arc->angle - arc->sweep / 2) * scale;
    return {std::clamp(middle - half_sweep * scale, 0.0, 1.0), std::clamp(middle + half_sweep * scale, 0.0, 1.0)};
  }

 private:
  /// An edge most often starts where the last one ended.
  double angle_of(const Arc& arc, Point p) {
    if (&arc != arc_ || p != point_) {
      const double x = dot(p - arc.center, arc.u), y = dot(p - arc.center, arc.v);
      // Up to whole turns; std::atan2() takes twice as long.
      angle_ = (y == 0 ? 0 : std::atan(y / x)) + (std::signbit(x) ? pi : 0);
    }
    arc_ = &arc;
    point_ = p;
    return angle_;
  }

  const Arc* arc_ = nullptr;
  Point point_;
  double angle_ = 0;
};

void fill_sheet(const ExactGraph& graph, const IdVector<SiteId, Point>& places, const Sources& sources, double size,
                Sheet& sheet) {
  sheet.tracks.resize(graph.edges.size());
  sheet.exact_points.resize(2 * graph.edges.size());
  sheet.parameters.resize(2 * graph.edges.size());
  const auto fill_edge = [&](std::size_t i, Parameters& parameters) {
    const ExactGraph::Edge& edge = graph.edges[EdgeId(i)];
    const SourceId source = edge.source ? edge.source : SourceId(0);  // a weld's edge is dead, and never read
    const Piece& piece = *sources.pieces()[source.index].piece;
    const Point tail = edge.from && edge.to ? Point{} : tail_length * size * tangent_at(piece, 0);
    const Point a = edge.from ? places[edge.from] : places[edge.to] - tail;
    const Point b = edge.to ? places[edge.to] : places[edge.from] + tail;
    const auto first = static_cast<std::uint32_t>(2 * i);
    sheet.tracks[i] = {first, first + 1, source, edge.at_from, edge.at_to};
    sheet.exact_points[first] = a;
    sheet.exact_points[first + 1] = b;
    const auto [t0, t1] = parameters.on(piece, a, b);
    sheet.parameters[first] = t0;
    sheet.parameters[first + 1] = t1;
  };
  parallel_chunks(graph.edges.size(), 2048, [&](std::size_t begin, std::size_t end) {
    Parameters parameters;
    for (std::size_t i = begin; i < end; ++i) fill_edge(i, parameters);
  });
}

/// Edge by edge, which reads the sheet in order. Each contour is measured from a point of its own.
void measure_areas(Subdivision& map) {
  Topology& topology = map.topology;
  const Sheet& sheet = *map.sheets.front();
  Buffer<double> bulges(topology.edge_slots());
  parallel_for(bulges.size(), 2048,
               [&](std::size_t i) { bulges[i] = map.stretch(sheet, EdgeId(i), sheet.tracks[i].first).bulge(); });
  std::vector<Point> bases(topology.contours.size());
  const auto for_each_side = [&](const auto& visit) {
    for (EdgeId edge(0); edge.index < bulges.size(); ++edge.index) {
      // One that dangles adds nothing, but a far end would cost precision.
      if (!topology.alive(edge) || topology.is_dangling(edge)) continue;
      const Point a = sheet.exact_points[forward(edge).index], b = sheet.exact_points[forward(edge).index + 1];
      visit(topology.contour(forward(edge)), a, b, bulges[edge.index]);
      visit(topology.contour(twin(forward(edge))), b, a, -bulges[edge.index]);
    }
  };
  for_each_side([&](ContourId contour, Point a, Point /*b*/, double /*bulge*/) { bases[contour.index] = a; });
  std::vector<double> areas(bases.size());
  for_each_side([&](ContourId contour, Point a, Point b, double bulge) {
    areas[contour.index] += cross(a - bases[contour.index], b - bases[contour.index]) / 2 + bulge;
  });
  for (ContourId id(0); id.index < areas.size(); ++id.index) {
    Topology::Contour& contour = topology.contours[id];
    if (contour.start) topology.faces[contour.face].area += contour.area = areas[id.index];
  }
}

bool all_have_faces(const Topology& topology) {
  const auto lacks_face = [&](HalfEdgeId half) {
    return !topology.contour(half) || topology.contour(topology.next(half)) != topology.contour(half) ||
           !topology.face(half) || !topology.alive(topology.face(half));
  };
  return topology.edges_where([&](EdgeId edge) { return lacks_face(forward(edge)) || lacks_face(twin(forward(edge))); })
      .empty();
}

}  // namespace

double default_arrange_tolerance(const Box& bounds) {
  if (bounds.empty()) return 0;
  const double farthest = std::max({-bounds.min.x, -bounds.min.y, bounds.max.x, bounds.max.y});
  return std::max(1e-9 * bounds.size(), 16 * Estimate::rounding * farthest);
}

bool can_arrange(const Curves& curves) {
  return std::all_of(curves.begin(), curves.end(), [](const Shape& shape) {
    return std::all_of(shape.paths.begin(), shape.paths.end(), [](const Path& path) {
      return std::all_of(path.pieces.begin(), path.pieces.end(), is_line_or_circle);
    });
  });
}

Subdivision arrange(std::shared_ptr<const Sources> sources, double tolerance) {
  Subdivision map{.tolerance = tolerance};
  const Layout layout = lay_out(*sources, tolerance);
  if (layout.ranges.empty()) return map;
  const double size = layout.bounds.size();
  const auto horizon = tolerance > 0 ? std::optional(layout.bounds.grown(horizon_distance * size)) : std::nullopt;
  ExactGraph graph = build_graph(layout, *sources, horizon);
  map.topology = embed(graph, layout.kernel);
  invariant("every half-edge is embedded in a face", [&] { return all_have_faces(map.topology); });

  const auto sheet = std::make_shared<Sheet>();
  const IdVector<SiteId, Point> places = shrink(layout, graph, map.topology, tolerance);
  invariant("shrinking leaves every half-edge in a face", [&] { return all_have_faces(map.topology); });
  fill_sheet(graph, places, *sources, size, *sheet);
  map.sources.push_back(std::move(sources));
  map.sheets.push_back(sheet);
  measure_areas(map);

  if (tolerance > 0) {
    std::vector<FaceId> small = map::bounded_faces(map);
    std::erase_if(small,
                  [&](FaceId face) { return map.topology.faces[face].area > budget::sliver_area * size * tolerance; });
    map::absorb_slivers(map, small);
  }
  return map;
}

}  // namespace planeflow::geometry::arrange
