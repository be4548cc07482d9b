#include "nodes/geometry/distance/trim/draft.hpp"

#include "nodes/geometry/curve/cubic.hpp"

namespace planeflow::geometry::distances {
namespace {

/// An arc that passes an extreme of x or y by less, in radians, is not cut there.
constexpr double least_overturn = 1e-9;

/// The curvature of the circle through three points.
double curvature_through(Point a, Point b, Point c) {
  return 2 * cross(b - a, c - b) / std::sqrt(dot(b - a, b - a) * dot(c - b, c - b) * dot(c - a, c - a));
}

struct Station {
  Point at;
  double t;
};

class Drafter {
 public:
  Drafter(double tolerance, std::vector<Draft>& out) : tolerance_(tolerance), out_(out) {}

  /// The arc through the ends and the middle is furthest from the cubic about a fifth of the way from either end.
  void add_cubic(const Cubic& cubic, const Station& from, const Station& to) {
    const auto at = [&](double share) { return cubic.at(from.t + share * (to.t - from.t)); };
    const Point early = at(0.2), middle = at(0.5), late = at(0.8);
    const auto is_near = [&](Point p) { return dot(p - from.at, p - from.at) <= tolerance_ * tolerance_; };
    if (is_near(early) && is_near(middle) && is_near(late) && is_near(to.at)) return add_bow(from, to, 0);

    const Point head = middle - from.at, tail = to.at - middle;
    int parts = 2;
    if (dot(head, tail) > std::abs(cross(head, tail))) {  // under a quarter turn
      const double curvature = curvature_through(from.at, middle, to.at);
      const Point tangent = start_tangent(to.at - from.at, curvature);
      const auto stray = [&](Point off) { return std::abs(cross(tangent, off) - curvature / 2 * dot(off, off)); };
      const double error = std::max(stray(early - from.at), stray(late - from.at));
      if (error <= tolerance_) return add_arc(from, to, curvature);
      while (error > parts * parts * parts * tolerance_) ++parts;  // it falls with the cube of the length
    }
    Station pen = from;
    for (int i = 1; i < parts; ++i) {
      const double t = from.t + (to.t - from.t) * i / parts;
      const Station next{cubic.at(t), t};
      add_cubic(cubic, std::exchange(pen, next), next);
    }
    add_cubic(cubic, pen, to);
  }

  /// Of at most a quarter turn, so that it has one extreme at most.
  void add_arc(const Station& from, const Station& to, double curvature) {
    if (from.at == to.at) return;
    const Point chord = to.at - from.at, first = start_tangent(chord, curvature);
    const Point last = 2 * dot(first, chord) / dot(chord, chord) * chord - first;
    const auto turns_back = [](double a, double b) {
      return a * b < 0 && std::min(std::abs(a), std::abs(b)) > least_overturn;
    };
    const bool turns_in_x = turns_back(first.x, last.x);
    if (!turns_in_x && !turns_back(first.y, last.y)) return add_bow(from, to, curvature);

    const Point level = turns_in_x ? Point{0, std::copysign(1.0, chord.y)} : Point{std::copysign(1.0, chord.x), 0};
    const Point way = perpendicular(first - level) / curvature;
    const Station extreme{from.at + way, from.t + (to.t - from.t) * dot(way, chord) / dot(chord, chord)};
    add_bow(from, extreme, curvature);
    add_bow(extreme, to, curvature);
  }

  void add_bow(const Station& from, const Station& to, double curvature) {
    if (from.at != to.at) out_.push_back({from.at, to.at, curvature, from.t, to.t});
  }

 private:
  double tolerance_;
  std::vector<Draft>& out_;
};

}  // namespace

Point Draft::middle() const {
  const Point chord = to - from;
  if (curvature == 0) return from + chord / 2;
  const double squared_length = dot(chord, chord);
  const double cosine = std::sqrt(std::max(0.0, 1 - curvature * curvature * squared_length / 4));
  return from + chord / 2 - curvature * std::sqrt(squared_length) / (4 * (1 + cosine)) * perpendicular(chord);
}

void append_drafts(const Piece& piece, const SweepFrame& frame, double tolerance, std::vector<Draft>& out) {
  Drafter drafter(tolerance, out);
  if (const auto* arc = std::get_if<Arc>(&piece)) {
    const double curvature = std::copysign(1 / norm(arc->u), arc->sweep * cross(arc->u, arc->v));
    const int quarters = static_cast<int>(std::ceil(std::abs(arc->sweep) / (pi / 2)));
    Station pen{frame.into(arc->from), 0};
    for (int i = 1; i < quarters; ++i) {
      const double t = static_cast<double>(i) / quarters;
      const Station next{frame.into(arc->at(t)), t};
      drafter.add_arc(std::exchange(pen, next), next, curvature);
    }
    return drafter.add_arc(pen, {frame.into(arc->to), 1}, curvature);
  }
  const auto& curve = std::get<Bezier>(piece);
  const Station from{frame.into(curve.start()), 0}, to{frame.into(curve.end()), 1};
  if (curve.degree() == 1) return drafter.add_bow(from, to, 0);
  const Cubic cubic = Cubic::of(curve);
  drafter.add_cubic({from.at, frame.into(cubic.p1), frame.into(cubic.p2), to.at}, from, to);
}

}  // namespace planeflow::geometry::distances
