#include "nodes/geometry/curve/curves.hpp"

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry {

namespace {

/// Most pieces are plainly inside the box of those before them, which spares working out their own.
void add_bounds(const Path& path, Box& all) {
  Box box = all;  // stays in registers
  for (const Piece& piece : path.pieces) {
    if (is_segment(piece)) {
      box.add(Box::around(std::get<Bezier>(piece).start(), std::get<Bezier>(piece).end()));
      continue;
    }
    Box loose;
    if (const auto* bezier = std::get_if<Bezier>(&piece)) {
      for (const Point p : bezier->points()) loose.add(p);
    } else if (const auto* arc = std::get_if<Arc>(&piece)) {
      const Point reach{std::abs(arc->u.x) + std::abs(arc->v.x), std::abs(arc->u.y) + std::abs(arc->v.y)};
      loose = {arc->center - 2 * reach, arc->center + 2 * reach};
    }
    if (loose.empty() || !box.contains(loose)) box.add(bounds(piece));
  }
  all = box;
}

/// Of all that add(i, box) adds for each i below `count`.
Box gather_bounds(std::size_t count, std::size_t chunk, const auto& add) {
  Box box;
  if (count <= chunk) {
    for (std::size_t i = 0; i < count; ++i) add(i, box);
    return box;
  }
  const auto add_to_part = [&](std::size_t i, std::vector<Box>& part) {
    add(i, part.empty() ? part.emplace_back() : part[0]);
  };
  for (const Box& part : parallel_collect<Box>(count, chunk, add_to_part)) box.add(part);
  return box;
}

constexpr std::size_t paths_to_a_task = 128, shapes_to_a_task = 512;

}  // namespace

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
  add_bounds(path, box);
  return box;
}

Box bounds_of_all(std::span<const Path> paths) {
  return gather_bounds(paths.size(), paths_to_a_task, [&](std::size_t i, Box& box) { add_bounds(paths[i], box); });
}

Box bounds(const Shape& shape) { return bounds_of_all(shape.paths); }

Box bounds(const Curves& curves) {
  return gather_bounds(curves.size(), shapes_to_a_task, [&](std::size_t i, Box& box) {
    if (curves[i].paths.size() > paths_to_a_task) return box.add(bounds(curves[i]));
    for (const Path& path : curves[i].paths) add_bounds(path, box);
  });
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
