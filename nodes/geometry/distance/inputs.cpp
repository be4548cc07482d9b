#include "nodes/geometry/distance/inputs.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"

namespace planeflow::geometry {

std::vector<const Path*> bounded_paths(const Curves& curves, std::string_view result) {
  std::vector<const Path*> paths;
  for (const Shape& shape : curves) {
    for (const Path& path : shape.paths) {
      if (path.pieces.empty()) continue;
      if (std::holds_alternative<Line>(path.pieces.front())) {
        throw Error(fmt::format("a line or ray has no end, and so no {}; use a segment", result));
      }
      paths.push_back(&path);
    }
  }
  return paths;
}

Curves with_lines_cut(Curves curves, const Box& box) {
  const auto cut = [&](const Line& line) {
    const Point along = line.b - line.a;
    if (along == Point{}) return Bezier{line.a, line.a};
    const double middle = dot(box.center() - line.a, along) / dot(along, along);
    const double reach = distance(box.min, box.max) / norm(along), first = line.ray ? 0 : -infinity;
    return Bezier{line.at(std::max(middle - reach, first)), line.at(std::max(middle + reach, first))};
  };
  for (Shape& shape : curves) {
    for (Path& path : shape.paths) {
      for (Piece& piece : path.pieces) {
        if (const auto* line = std::get_if<Line>(&piece)) piece = cut(*line);
      }
    }
  }
  return curves;
}

Curves as_curves(std::span<const Point> points) {
  Curves curves(1);
  for (const Point p : points) curves.front().paths.push_back({{Bezier{p, p}}, false});
  return curves;
}

double rounding_margin(const Box& bounds) {
  if (bounds.empty()) return 0;
  const double magnitude = std::max({-bounds.min.x, -bounds.min.y, bounds.max.x, bounds.max.y});
  return 32 * std::numeric_limits<double>::epsilon() * magnitude;
}

double finest_tolerance(const Box& bounds) { return std::max(2e-7 * bounds.size(), 64 * rounding_margin(bounds)); }

void require_tolerance(double tolerance, double least) {
  if (tolerance >= least) return;
  throw Error(fmt::format("a tolerance of {:g} cannot be met at this drawing's size; use {:.2g} or more", tolerance,
                          1.05 * least));
}

}  // namespace planeflow::geometry
