#include "nodes/geometry/curve/curves.hpp"

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry {

void Path::close() {
  closed = true;
  if (pieces.empty()) return;
  const Point first = start(pieces.front()), last = end(pieces.back());
  if (first != last) pieces.emplace_back(Bezier{last, first});
}

Path polyline(std::span<const Point> points, bool closed) {
  Path path;
  path.pieces.reserve(points.size());
  for (std::size_t i = 1; i < points.size(); ++i) path.pieces.emplace_back(Bezier{points[i - 1], points[i]});
  if (closed) path.close();
  return path;
}

Path rectangle(const Box& box) {
  return polyline(std::array{box.min, Point{box.max.x, box.min.y}, box.max, Point{box.min.x, box.max.y}}, true);
}

Path circle(Point center, double radius) { return {{Arc::circular(center, radius)}, true}; }

Curves as_curves(Path path) {
  Curves curves(1);
  curves.front().paths.push_back(std::move(path));
  return curves;
}

Box bounds(const Path& path) {
  Box box;
  for (const Piece& piece : path.pieces) box.add(bounds(piece));
  return box;
}

Box bounds(const Shape& shape) {
  Box box;
  for (const Path& path : shape.paths) box.add(bounds(path));
  return box;
}

Box bounds(const Curves& curves) {
  constexpr std::size_t chunk = 2048;
  std::vector<Box> parts(curves.size() / chunk + 1);
  parallel_chunks(curves.size(), chunk, [&](std::size_t begin, std::size_t end) {
    Box part;
    for (std::size_t i = begin; i < end; ++i) part.add(bounds(curves[i]));
    parts[begin / chunk] = part;
  });
  Box box;
  for (const Box& part : parts) box.add(part);
  return box;
}

Path reversed(const Path& path) {
  Path result{{}, path.closed};
  result.pieces.reserve(path.pieces.size());
  for (std::size_t i = path.pieces.size(); i-- > 0;) result.pieces.push_back(reversed(path.pieces[i]));
  return result;
}

Path transformed(const Path& path, const Affine& matrix) {
  Path result{{}, path.closed};
  result.pieces.reserve(path.pieces.size());
  for (const Piece& piece : path.pieces) result.pieces.push_back(transformed(piece, matrix));
  return result;
}

Curves transformed(const Curves& curves, const Affine& matrix) {
  Curves result;
  result.reserve(curves.size());
  for (const Shape& shape : curves) {
    result.push_back({{}, shape.rule, shape.style});
    for (const Path& path : shape.paths) result.back().paths.push_back(transformed(path, matrix));
  }
  return result;
}

double default_tolerance(const Box& bounds) { return 1e-5 * (bounds.size() > 0 ? bounds.size() : 1); }

}  // namespace planeflow::geometry
