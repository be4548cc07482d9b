#include "nodes/geometry/distance/measurement.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/exact_interior.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/distance/strip_search.hpp"

namespace planeflow::geometry::distances {
namespace {

Curves without_formulas(Curves curves) {
  const auto is_formula = [](const Piece& piece) { return std::holds_alternative<FormulaPiece>(piece); };
  for (Shape& shape : curves) {
    std::vector<Path> rest;
    for (Path& path : shape.paths) {
      if (std::ranges::none_of(path.pieces, is_formula)) {
        rest.push_back(std::move(path));
        continue;
      }
      for (Piece& piece : path.pieces) {
        if (!is_formula(piece)) rest.push_back({{std::move(piece)}});
      }
    }
    shape.paths = std::move(rest);
  }
  return curves;
}

}  // namespace

std::vector<Measurement> measure(const Curves& curves, std::span<const Point> points) {
  if (points.empty()) return {};
  Box asked;
  for (const Point p : points) asked.add(p);
  const double precision = precision_within(bounds(curves), measure_budget::source);
  const Proximity proximity(without_formulas(targets_for(curves, asked)), precision);
  const StripSearch formulas(curves, precision / 2);
  const ExactInterior region(curves, precision);
  std::vector<Measurement> found(points.size());
  parallel_for(points.size(), 64, [&](std::size_t i) {
    found[i] = {formulas.nearest(points[i], proximity.nearest(points[i])), region.contains(points[i])};
  });
  return found;
}

}  // namespace planeflow::geometry::distances
