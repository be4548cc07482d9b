// Random drawings full of coincidences, and points along curves.
#pragma once

#include "nodes/geometry/curve/curves.hpp"
#include "tests/support/random.hpp"

namespace planeflow::test {

/// Within [0, 8] squared. Half of them have whole coordinates, which makes cusps, tangencies, shared stretches and
/// handles that lie on their ends.
inline geometry::Curves random_drawing(Random& random, bool closed) {
  using namespace geometry;
  const bool on_grid = random.chance(0.5);
  const auto coordinate = [&] { return on_grid ? 2.0 * random.below(5) : random.uniform(0, 8); };
  const auto point = [&] { return Point{coordinate(), coordinate()}; };
  Curves curves(1 + random.below(3));
  for (Shape& shape : curves) {
    shape.rule = random.chance(0.5) ? FillRule::nonzero : FillRule::evenodd;
    Path& path = shape.paths.emplace_back();
    if (random.chance(0.3)) {
      const double radius = 1 + random.below(3), other = random.chance(0.7) ? radius : 0.5;
      path.pieces.emplace_back(Arc::elliptic(point(), {radius, 0}, {0, other}, 0, pi / 2 * (1 + random.below(4))));
    }
    Point pen = path.pieces.empty() ? point() : end(path.pieces.back());
    for (int count = 1 + random.below(4); count > 0; --count) {
      std::vector<Point> controls{pen};
      for (int degree = 1 + random.below(4); degree > 0; --degree) controls.push_back(point());
      path.pieces.emplace_back(Bezier(controls));
      pen = controls.back();
    }
    if (closed || random.chance(0.3)) path.close();
  }
  return curves;
}

inline geometry::Point random_point(Random& random, const geometry::Box& box) {
  return {random.uniform(box.min.x, box.max.x), random.uniform(box.min.y, box.max.y)};
}

/// Calls visit(piece, t) at `count` + 1 even parameters of every piece.
template <class Visit>
void walk(const geometry::Curves& curves, int count, const Visit& visit) {
  for (const geometry::Shape& shape : curves) {
    for (const geometry::Path& path : shape.paths) {
      for (const geometry::Piece& piece : path.pieces) {
        for (int i = 0; i <= count; ++i) visit(piece, static_cast<double>(i) / count);
      }
    }
  }
}

inline std::vector<geometry::Point> points_along(const geometry::Curves& curves, int count) {
  std::vector<geometry::Point> points;
  walk(curves, count, [&](const geometry::Piece& piece, double t) { points.push_back(point_at(piece, t)); });
  return points;
}

inline std::size_t count_pieces(const geometry::Curves& curves) { return points_along(curves, 1).size() / 2; }

inline geometry::Curves polygon(std::initializer_list<geometry::Point> corners) {
  return geometry::as_curves(geometry::polyline(corners, true));
}

}  // namespace planeflow::test
