#include "nodes/geometry/snap/snap_round.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/snap/phases.hpp"
#include "nodes/geometry/snap/segments.hpp"
#include "nodes/geometry/snap/urcurves.hpp"

namespace planeflow::geometry::snap {
namespace {

/// A path for each of the parts, which are in the order of their urcurves, in a shape for each shape that has any.
template <class Part, class ToBezier>
Curves assemble(const Curves& drawing, const Urcurves& urcurves, const std::vector<Part>& parts,
                const ToBezier& to_bezier) {
  std::vector<std::size_t> starts;
  const auto shape_of = [&](std::size_t i) { return urcurves.shapes[parts[i].urcurve]; };
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (i == 0 || shape_of(i) != shape_of(i - 1)) starts.push_back(i);
  }
  Curves result(starts.size());
  starts.push_back(parts.size());
  parallel_for(result.size(), 64, [&](std::size_t k) {
    Shape& shape = result[k];
    shape.style = drawing[shape_of(starts[k])].style;
    shape.paths.resize(starts[k + 1] - starts[k]);
    parallel_for(shape.paths.size(), 4096,
                 [&](std::size_t i) { shape.paths[i].pieces.emplace_back(to_bezier(parts[starts[k] + i])); });
  });
  return result;
}

}  // namespace

Curves snap_round(const Curves& curves, double grid, Merging merging) {
  if (bounds(curves).empty()) return {};
  Urcurves urcurves = prepare_urcurves(curves, grid);
  const Lattice& lattice = urcurves.lattice;
  if (urcurves.only_segments) {
    SnappedSegments snapped = snap_segments(urcurves.curves);
    if (snapped.grazes) {
      urcurves = prepare_urcurves(curves, grid, Overlaps::of_all);
      snapped = snap_segments(urcurves.curves);
    }
    return assemble(curves, urcurves, snapped.steps, [&](const Step& step) {
      return Bezier{lattice.to_drawing(snapped.hot[step.from]), lattice.to_drawing(snapped.hot[step.to])};
    });
  }
  std::vector<Edge> edges = round_urcurves(urcurves.curves, merging);
  drop_repeats(edges);
  return assemble(curves, urcurves, edges, [&](const Edge& edge) {
    ControlPoints<Point> points;
    for (const Pixel p : edge.points) points.push_back(lattice.to_drawing(p));
    return Bezier(points);
  });
}

}  // namespace planeflow::geometry::snap
