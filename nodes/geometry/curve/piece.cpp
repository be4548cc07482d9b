#include "nodes/geometry/curve/piece.hpp"

namespace planeflow::geometry {
namespace {

Piece part_of(const Line& line, double from, double to) {
  if (std::isinf(from) && std::isinf(to)) return line;
  if (std::isinf(from)) std::swap(from, to);
  if (std::isinf(to)) return Line{line.at(from), line.at(from + std::copysign(1.0, to)), true};
  return Bezier{line.at(from), line.at(to)};
}

Piece part_of(const auto& bounded, double from, double to) { return bounded.part(from, to); }

}  // namespace

std::optional<std::pair<double, double>> Line::range_in(const Box& box) const {
  double enter = ray ? 0 : -infinity, leave = infinity;
  for (const auto axis : {&Point::x, &Point::y}) {
    const double speed = b.*axis - a.*axis, low = box.min.*axis - a.*axis, high = box.max.*axis - a.*axis;
    if (low > high || (speed == 0 && (low > 0 || high < 0))) return std::nullopt;
    if (speed == 0) continue;
    enter = std::max(enter, std::min(low / speed, high / speed));
    leave = std::min(leave, std::max(low / speed, high / speed));
  }
  if (enter > leave || a == b) return std::nullopt;
  return std::pair{enter, leave};
}

Point point_at(const Piece& piece, double t) {
  return std::visit([t](const auto& curve) { return curve.at(t); }, piece);
}

Point velocity_at(const Piece& piece, double t) {
  return std::visit([t](const auto& curve) { return curve.velocity(t); }, piece);
}

Point tangent_at(const Piece& piece, double t) {
  const Point velocity = velocity_at(piece, t);
  if (velocity != Point{} && is_finite(velocity)) return normalized(velocity);
  if (const auto* bezier = std::get_if<Bezier>(&piece); bezier != nullptr && (t == 0 || t == 1)) {
    const auto p = bezier->points();
    for (std::size_t i = 1; i < p.size(); ++i) {
      const Point leg = t == 0 ? p[i] - p.front() : p.back() - p[p.size() - 1 - i];
      if (leg != Point{}) return normalized(leg);
    }
  }
  // Where the curve stops, a short chord leaves in its direction. Shorter, and rounding would set the direction.
  constexpr double step = 1e-5;
  const double from = std::min(t, 1 - step);
  return normalized(point_at(piece, from + step) - point_at(piece, from));
}

Piece part(const Piece& piece, double from, double to) {
  return std::visit([&](const auto& curve) { return part_of(curve, from, to); }, piece);
}

Piece reversed(const Piece& piece) { return std::holds_alternative<Line>(piece) ? piece : part(piece, 1, 0); }

Piece transformed(const Piece& piece, const Affine& matrix) {
  return std::visit([&](const auto& curve) { return Piece(curve.transformed(matrix)); }, piece);
}

Box bounds(const Piece& piece) {
  return std::visit([](const auto& curve) { return curve.bounds(); }, piece);
}

}  // namespace planeflow::geometry
