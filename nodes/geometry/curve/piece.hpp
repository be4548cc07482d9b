// A piece of a path, of any kind. Its parameter runs from 0 to 1 (a line's runs on).
#pragma once

#include <variant>

#include "nodes/geometry/curve/arc.hpp"
#include "nodes/geometry/curve/bezier.hpp"
#include "nodes/geometry/curve/formula_piece.hpp"
#include "nodes/geometry/curve/line.hpp"

namespace planeflow::geometry {

using Piece = std::variant<Bezier, Arc, Line, FormulaPiece>;

inline Point start(const Piece& piece) {
  return std::visit([](const auto& curve) { return curve.start(); }, piece);
}

inline Point end(const Piece& piece) {
  return std::visit([](const auto& curve) { return curve.end(); }, piece);
}

Point point_at(const Piece& piece, double t);
/// The derivative by t.
Point velocity_at(const Piece& piece, double t);
/// The unit tangent, also at an end whose control points coincide; zero if the piece is a single point.
Point tangent_at(const Piece& piece, double t);
/// The stretch from `from` to `to`, backwards if `from` is the greater. Of a line it is a segment, or a ray (away from
/// its finite end) or the line again where the parameters are infinite.
Piece part(const Piece& piece, double from, double to);
/// Lines and rays stay as they are.
Piece reversed(const Piece& piece);
Piece transformed(const Piece& piece, const Affine& matrix);
/// Tight.
Box bounds(const Piece& piece);

inline bool is_segment(const Piece& piece) {
  const auto* bezier = std::get_if<Bezier>(&piece);
  return bezier != nullptr && bezier->degree() == 1;
}

}  // namespace planeflow::geometry
