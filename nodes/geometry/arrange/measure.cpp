#include "nodes/geometry/arrange/measure.hpp"

#include "nodes/geometry/core/angle.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"
#include "nodes/geometry/core/vectorized.hpp"
#include "nodes/geometry/map/stretch.hpp"

namespace planeflow::geometry::arrange {
namespace {

using map::ContourId;
using map::EdgeId;
using map::Sheet;
using map::SourceId;
using map::Sources;
using map::Topology;

/// In sizes of the drawing: how far an unbounded edge is followed when points are located and edges picked.
constexpr double tail_length = 64;

/// The same angle, between -π and π.
double wrapped(double angle) {
  constexpr double whole = 0x1.8p52;  // adding it rounds, without a branch
  return angle - 2 * pi * (angle * (0.5 / pi) + whole - whole);
}

/// Edges in a row on one piece. Each has two ends, with their parameters on the piece.
struct Row {
  std::span<const Point> ends;
  std::span<double> parameters, lengths;
  std::span<double> areas;  // signed, between each edge and `pole`
  Point pole;

  /// Of an edge's chord, by one of its ends. With the pole in the drawing, it rounds away no more than the place of
  /// that end has.
  double area_by(Point end, std::size_t i) const { return cross(end - pole, ends[2 * i + 1] - ends[2 * i]) / 2; }
};

void measure_straight(const Piece& piece, const Row& row) {
  const Point origin = start(piece), u = end(piece) - origin;
  std::ranges::transform(row.ends, row.parameters.begin(), [&](Point p) {
    const double t = dot(p - origin, u) / dot(u, u);
    return std::holds_alternative<Line>(piece) ? t : std::clamp(t, 0.0, 1.0);  // a welded end may lie beyond
  });
  for (std::size_t i = 0; i < row.lengths.size(); ++i) {
    const Point a = row.ends[2 * i], b = row.ends[2 * i + 1];
    row.lengths[i] = distance(a, b);
    // Lines that are all but parallel cross very far away.
    row.areas[i] = row.area_by(dot(a - row.pole, a - row.pole) <= dot(b - row.pole, b - row.pole) ? a : b, i);
  }
}

/// In many short loops, as the processor overlaps their turns better than those of a long one. Until the
/// last, the lengths and areas hold what one loop hands to the next.
PLANEFLOW_VECTORIZED void measure_round(const Arc arc, const Row row) {
  const auto angle_at = [&](Point p) { return angle_of({dot(p - arc.center, arc.u), dot(p - arc.center, arc.v)}); };
  for (std::size_t i = 0; i < row.lengths.size(); ++i) row.lengths[i] = angle_at(row.ends[2 * i + 1]);
  for (std::size_t i = 0; i < row.lengths.size(); ++i) {
    const bool goes_on = i > 0 && row.ends[2 * i] == row.ends[2 * i - 1];
    row.areas[i] = goes_on ? row.lengths[i - 1] : angle_at(row.ends[2 * i]);
  }
  const double scale = 1 / arc.sweep;
  for (std::size_t i = 0; i < row.lengths.size(); ++i) {
    // Measured from the edge's middle, so that an end at the start of a full circle is 0 or 1 as the edge needs.
    const double from = row.areas[i], half_sweep = wrapped(row.lengths[i] - from) / 2;
    const double middle = 0.5 + wrapped(from + half_sweep - arc.angle - arc.sweep / 2) * scale;
    row.parameters[2 * i] = middle - half_sweep * scale;
    row.parameters[2 * i + 1] = middle + half_sweep * scale;
  }
  for (double& t : row.parameters) t = t < 0 ? 0 : t;
  for (double& t : row.parameters) t = t > 1 ? 1 : t;

  // As Stretch measures them: by their chords, which may be longer than the diameter once their ends have moved.
  const double radius = norm(arc.u), way = std::copysign(1.0, cross(arc.u, arc.v) * arc.sweep);
  for (std::size_t i = 0; i < row.lengths.size(); ++i) {
    const Point chord = row.ends[2 * i + 1] - row.ends[2 * i];
    const double spare = 4 * radius * radius - dot(chord, chord);
    row.lengths[i] = norm(chord);
    row.areas[i] = std::sqrt((spare + std::abs(spare)) / 2);
  }
  for (std::size_t i = 0; i < row.lengths.size(); ++i) row.areas[i] = 2 * angle_of({row.areas[i], row.lengths[i]});
  for (std::size_t i = 0; i < row.lengths.size(); ++i) {
    const double sweep = row.areas[i];
    row.lengths[i] = radius * sweep;
    row.areas[i] = row.area_by(row.ends[2 * i], i) + map::bulge_of_arc(radius, way * sweep);
  }
}

void place_edges(const ExactGraph& graph, const Sources& sources, double size, Sheet& sheet) {
  sheet.tracks.resize(graph.edges.size());
  sheet.exact_points.resize(2 * graph.edges.size());
  parallel_for(graph.edges.size(), 4096, [&](std::size_t i) {
    const ExactGraph::Edge& edge = graph.edges[EdgeId(i)];
    prefetch(graph.sites.items, graph.edges.items[std::min(i + 32, graph.edges.size() - 1)].to.index);
    const SourceId source = edge.source ? edge.source : SourceId(0);  // a weld's edge is dead, and never read
    const auto tail = [&] { return tail_length * size * tangent_at(*sources.pieces()[source.index].piece, 0); };
    const auto first = static_cast<std::uint32_t>(2 * i);
    sheet.tracks[i] = {first, first + 1, source, edge.at_from, edge.at_to};
    sheet.exact_points[first] = edge.from ? graph.sites[edge.from].point : graph.sites[edge.to].point - tail();
    sheet.exact_points[first + 1] = edge.to ? graph.sites[edge.to].point : graph.sites[edge.from].point + tail();
  });
}

/// Returns the area between each edge and a pole.
Buffer<double> measure_edges(const Sources& sources, Point pole, Sheet& sheet) {
  sheet.parameters.resize(2 * sheet.tracks.size());
  sheet.exact_lengths.resize(sheet.tracks.size());
  Buffer<double> areas(sheet.tracks.size());
  parallel_chunks(sheet.tracks.size(), 2048, [&](std::size_t begin, std::size_t end) {
    for (std::size_t first = begin, i = begin; first < end; first = i) {
      const SourceId source = sheet.tracks[first].source;
      const Piece& piece = *sources.pieces()[source.index].piece;
      while (i < end && sheet.tracks[i].source == source) ++i;
      const Row row{{&sheet.exact_points[2 * first], 2 * (i - first)},
                    {&sheet.parameters[2 * first], 2 * (i - first)},
                    {&sheet.exact_lengths[first], i - first},
                    {&areas[first], i - first},
                    pole};
      if (const auto* arc = std::get_if<Arc>(&piece)) {
        measure_round(*arc, row);
      } else {
        measure_straight(piece, row);
      }
    }
  });
  return areas;
}

}  // namespace

std::shared_ptr<const Sheet> measure(ExactGraph graph, const Sources& sources, const Box& drawing, Topology& topology) {
  const auto sheet = std::make_shared<Sheet>();
  place_edges(graph, sources, drawing.size(), *sheet);
  graph = {};  // what follows can have its memory
  const Buffer<double> sectors = measure_edges(sources, drawing.center(), *sheet);
  std::vector<double> areas(topology.contours.size());
  for (EdgeId edge(0); edge.index < sectors.size(); ++edge.index) {
    // One that dangles adds nothing, but a far end would cost precision. A dead one has no contour on either side.
    if (topology.is_dangling(edge)) continue;
    areas[topology.contour(forward(edge)).index] += sectors[edge.index];
    areas[topology.contour(twin(forward(edge))).index] -= sectors[edge.index];
  }
  for (ContourId id(0); id.index < areas.size(); ++id.index) {
    Topology::Contour& contour = topology.contours[id];
    if (contour.start) topology.faces[contour.face].area += contour.area = areas[id.index];
  }
  return sheet;
}

}  // namespace planeflow::geometry::arrange
