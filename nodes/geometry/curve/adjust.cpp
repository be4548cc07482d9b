#include "nodes/geometry/curve/adjust.hpp"

namespace planeflow::geometry {
namespace {

/// The rotation, scaling and translation that takes `a` to `to_a` and `b` to `to_b`.
Affine similarity(Point a, Point b, Point to_a, Point to_b) {
  const Point u = b - a, v = to_b - to_a;
  const double cosine = dot(u, v) / dot(u, u), sine = cross(u, v) / dot(u, u);
  return Affine::translation(to_a) * Affine{cosine, sine, -sine, cosine, 0, 0} * Affine::translation(-a);
}

void move_ends(Bezier& bezier, Point from, Point to) {
  const std::span<Point> p = bezier.points();
  if (bezier.degree() >= 3) {  // the handles go along, which keeps the end tangents
    p[1] += from - p.front();
    p[p.size() - 2] += to - p.back();
  }
  p.front() = from;
  p.back() = to;
}

void append_moved(Piece piece, Point from, Point to, int splits_left, std::vector<Piece>& pieces) {
  const Point a = start(piece), b = end(piece);
  const double move = std::max(distance(a, from), distance(b, to));
  const double rounding = 0x1p-46 * std::max({std::abs(a.x), std::abs(a.y), norm(velocity_at(piece, 0.5))});
  if (move > rounding) {
    // A similarity moves a point by the ends' move times its distance from them over the chord.
    const Point middle = point_at(piece, 0.5);
    if (distance(a, middle) > distance(a, b) && splits_left > 0) {
      append_moved(part(piece, 0, 0.5), from, middle, splits_left - 1, pieces);
      append_moved(part(piece, 0.5, 1), middle, to, splits_left - 1, pieces);
      return;
    }
    if (distance(a, b) < 2 * move) {  // too short to have a shape of its own
      if (from != to) pieces.emplace_back(Bezier{from, to});
      return;
    }
    piece = transformed(piece, similarity(a, b, from, to));
  }
  if (auto* arc = std::get_if<Arc>(&piece)) {
    arc->from = from;
    arc->to = to;
  }
  pieces.push_back(std::move(piece));
}

}  // namespace

void append_with_ends(Piece piece, Point from, Point to, std::vector<Piece>& pieces) {
  if (auto* bezier = std::get_if<Bezier>(&piece)) {
    move_ends(*bezier, from, to);
    pieces.push_back(std::move(piece));
  } else {
    constexpr int max_splits = 12;  // a formula may wind many times
    append_moved(std::move(piece), from, to, max_splits, pieces);
  }
}

void move_end(Path& path, Point to) {
  if (end(path.pieces.back()) == to) return;
  const Piece last = std::move(path.pieces.back());
  path.pieces.pop_back();
  append_with_ends(last, start(last), to, path.pieces);
  if (path.pieces.empty()) path.pieces.emplace_back(Bezier{to, to});
}

}  // namespace planeflow::geometry
