#include "nodes/geometry/arrange/arrange.hpp"

#include "nodes/geometry/arrange/budget.hpp"
#include "nodes/geometry/arrange/embed.hpp"
#include "nodes/geometry/arrange/measure.hpp"
#include "nodes/geometry/arrange/shrink.hpp"
#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/slivers.hpp"

namespace planeflow::geometry::arrange {
namespace {

using map::EdgeId;
using map::FaceId;
using map::HalfEdgeId;
using map::Sources;
using map::Subdivision;
using map::Topology;

/// In sizes of the drawing. With a tolerance, lines that cross beyond this are parallel: rounded sines and cosines
/// put such crossings near 1e15, and no intended one is farther than a few thousand.
constexpr double horizon_distance = 1e6;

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
  auto [graph, spokes] = build_graph(layout, *sources, horizon);
  map.topology = embed(graph, std::move(spokes), layout.kernel);
  invariant("every half-edge is embedded in a face", [&] { return all_have_faces(map.topology); });

  shrink(layout, graph, map.topology, tolerance);
  invariant("shrinking leaves every half-edge in a face", [&] { return all_have_faces(map.topology); });
  map.sheets.push_back(measure(std::move(graph), *sources, layout.bounds, map.topology));
  map.sources.push_back(std::move(sources));

  if (tolerance > 0) {
    std::vector<FaceId> small = map::bounded_faces(map);
    std::erase_if(small,
                  [&](FaceId face) { return map.topology.faces[face].area > budget::sliver_area * size * tolerance; });
    map::absorb_slivers(map, small);
  }
  return map;
}

}  // namespace planeflow::geometry::arrange
