#include "nodes/geometry/curve/bounded.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"

namespace planeflow::geometry {

std::vector<const Path*> bounded_paths(const Curves& curves, std::string_view result) {
  std::vector<const Path*> paths;
  for (const Shape& shape : curves) {
    for (const Path& path : shape.paths) {
      if (path.pieces.empty()) continue;
      if (is_unbounded(path)) {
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

}  // namespace planeflow::geometry
