#include "nodes/geometry/ornament/fillet.hpp"

#include <queue>

#include "nodes/geometry/curve/adjust.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/constructions.hpp"
#include "nodes/geometry/curve/crossing.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/roots.hpp"
#include "nodes/geometry/curve/ruler.hpp"
#include "nodes/geometry/formula/formula.hpp"

namespace planeflow::geometry::ornament {
namespace {

/// In radians. Fonts and fitted curves have smaller kinks at their joints, which would only cramp the true corners.
constexpr double least_turn = 2e-3;
/// A share of a side that is too small to keep.
constexpr double crumb = 1e-9;

double turn_at_joint(const Piece& before, const Piece& after) {
  return turn_between(tangent_at(before, 1), tangent_at(after, 0));
}

/// In parts between the places where it stops and turns back.
void append_between_cusps(const Piece& piece, std::vector<Piece>& out) {
  constexpr double aside = 1e-7;  // of the parameter; the curve hardly moves in that
  double start = 0, last = aside;
  for (const double place : flatten(piece, default_tolerance(bounds(piece)))) {
    const double t = std::clamp(place + aside / 2, aside, 1 - aside), before = std::exchange(last, t);
    const auto goes_on = [&, way = velocity_at(piece, before)](double at) {
      return dot(velocity_at(piece, at), way) > 0;
    };
    if (goes_on(t)) continue;
    const double cusp = bisect({before, t}, goes_on).yes;
    if (cusp - aside > start && cusp + aside < 1 &&
        dot(velocity_at(piece, cusp - aside), velocity_at(piece, cusp + aside)) < 0)
      out.push_back(part(piece, std::exchange(start, cusp + aside), cusp - aside));
  }
  out.push_back(part(piece, start, 1));
}

/// In parts between its own corners. They leave out the few ulps of t in which it turns.
void append_smooth_parts(const FormulaPiece& piece, std::vector<Piece>& out) {
  const auto between = [&](double from, double to) { return FormulaPiece{piece.formula, from, to, piece.matrix}; };
  const auto [low, high] = std::minmax(piece.from, piece.to);
  std::vector<Piece> parts;
  double start = low;
  for (const formula::Seam& seam : formula::ProgramFormula::of(piece).seams()) {
    const double before = seam.t.low - seam.t.width(), after = seam.t.high + seam.t.width();
    if (before <= start || after >= high ||
        std::abs(turn_at_joint(between(start, before), between(after, high))) <= least_turn)
      continue;
    append_between_cusps(between(std::exchange(start, after), before), parts);
  }
  append_between_cusps(between(start, high), parts);
  const Path rising{std::move(parts)};
  std::ranges::copy((piece.from <= piece.to ? rising : reversed(rising)).pieces, std::back_inserter(out));
}

/// The stretches between corners. Of a closed path, the first starts at one; if it has none, there are none.
std::vector<Path> sides_of(const Path& path) {
  std::vector<Piece> pieces;
  for (const Piece& piece : path.pieces) {
    if (const auto* formula = std::get_if<FormulaPiece>(&piece)) {
      append_smooth_parts(*formula, pieces);
    } else {
      pieces.push_back(piece);
    }
  }
  std::erase_if(pieces, [](const Piece& piece) { return tangent_at(piece, 0) == Point{}; });
  const auto starts_side = [&](std::size_t i) {
    return (i == 0 && !path.closed) ||
           std::abs(turn_at_joint(pieces[(i + pieces.size() - 1) % pieces.size()], pieces[i])) > least_turn;
  };
  std::size_t first = 0;
  while (first < pieces.size() && !starts_side(first)) ++first;
  std::vector<Path> sides;
  for (std::size_t i = first; first < pieces.size() && i < first + pieces.size(); ++i) {
    if (starts_side(i % pieces.size())) sides.emplace_back();
    sides.back().pieces.push_back(pieces[i % pieces.size()]);
  }
  return sides;
}

/// Closes the gap that a crumb leaves. It is too small to move an arc for, which might cut that in two.
void append_between(Piece piece, Point from, Point to, std::vector<Piece>& out) {
  if (auto* arc = std::get_if<Arc>(&piece)) std::tie(arc->from, arc->to) = std::pair(from, to);
  append_with_ends(std::move(piece), from, to, out);
}

/// How much of the side before a corner, and of the side after it, an arc replaces: shares of their lengths.
using Setbacks = ParameterPair;

class Corner {
 public:
  Corner(const Ruler& before, const Ruler& after)
      : sides_{&before, &after}, turn_(turn_between(heading(0, 0).tangent, heading(1, 0).tangent)) {
    if (pi - std::abs(turn_) > least_turn) return;
    // In a horn the tangents cannot tell which way it turns, but the sides a little way in can.
    const double near = std::min(before.length(), after.length()) / 16;
    const Point apart = heading(1, near / after.length()).at - heading(0, near / before.length()).at;
    turn_ = std::copysign(pi, cross(heading(0, 0).tangent, apart));
  }

  /// The centre of an arc is where the sides' offsets cross. Nothing if they do not.
  std::optional<Setbacks> setbacks(double radius) const {
    if (radius == 0) return Setbacks{};
    if (is_straight(0) && is_straight(1)) return straight_setbacks(radius);
    const double shorter = std::min(sides_[0]->length(), sides_[1]->length());
    const double rounding = 1e-12 * (norm(heading(0, 0).at) + std::max(sides_[0]->length(), sides_[1]->length()));
    const double if_straight = radius * std::tan(std::abs(turn_) / 2);
    for (const double guess : {if_straight, shorter / 8, shorter / 2, shorter}) {
      const auto found = find_crossing([&](double share) { return offset(0, share, radius); },
                                       [&](double share) { return offset(1, share, radius); },
                                       {guess / sides_[0]->length(), guess / sides_[1]->length()},
                                       {.gap = rounding, .worst_gap = 1e3 * rounding, .max_steps = 24});
      // Past its centre of curvature a side's offset runs backwards.
      if (found && dot(found->first.velocity, heading(0, found->t[0]).tangent) < 0 &&
          dot(found->second.velocity, heading(1, found->t[1]).tangent) > 0 && is_own(found->t)) {
        return found->t;
      }
    }
    return {};
  }

  Arc arc(double radius, Setbacks setbacks) const {
    const Heading from = heading(0, setbacks[0]), to = heading(1, setbacks[1]);
    const Point middle = center(from, radius);
    double sweep = turn_between(from.tangent, to.tangent);
    if (sweep * turn_ < 0) sweep += std::copysign(2 * pi, turn_);
    Arc arc = Arc::circular(middle, radius, std::atan2(from.at.y - middle.y, from.at.x - middle.x), sweep);
    arc.from = from.at;
    arc.to = to.at;
    return arc;
  }

 private:
  Heading heading(std::size_t side, double share) const {
    return sides_[side]->heading_at((side == 0 ? 1 - share : share) * sides_[side]->length());
  }

  bool is_straight(std::size_t side) const {
    const std::vector<Piece>& pieces = sides_[side]->path().pieces;
    return pieces.size() == 1 && is_segment(pieces.front());
  }

  std::optional<Setbacks> straight_setbacks(double radius) const {
    const double way = radius * std::tan(std::abs(turn_between(heading(0, 0).tangent, heading(1, 0).tangent)) / 2);
    const double before = way / sides_[0]->length(), after = way / sides_[1]->length();
    if (std::max(before, after) > 1 + crumb / 1024) return {};
    return Setbacks{std::min(before, 1.0), std::min(after, 1.0)};
  }

  /// Sides that meet again, as in a lens, have offsets that cross twice. This corner's arc is under half a turn.
  bool is_own(Setbacks setbacks) const {
    return std::copysign(1.0, turn_) * cross(heading(0, setbacks[0]).tangent, heading(1, setbacks[1]).tangent) > -1e-6;
  }

  Point center(const Heading& at, double radius) const {
    return at.at + std::copysign(radius, turn_) * perpendicular(at.tangent);
  }

  Jet offset(std::size_t side, double share, double radius) const {
    const double step = share < 0.5 ? 1e-6 : -1e-6;
    const Point here = center(heading(side, share), radius);
    return {here, (center(heading(side, share + step), radius) - here) / step};
  }

  std::array<const Ruler*, 2> sides_;
  double turn_;
};

/// Corner i is at the start of side i; an open path has none at the start of its first side.
class Rounding {
 public:
  Rounding(const std::vector<Path>& sides, bool closed, double radius)
      : closed_(closed), radius_(radius), radii_(sides.size()) {
    rulers_.reserve(sides.size());
    for (const Path& side : sides) rulers_.emplace_back(side);
    for (std::size_t i = 0; i < sides.size(); ++i) corners_.emplace_back(rulers_[before(i)], rulers_[i]);
    if (!closed) radii_[0] = 0;
    grow();
  }

  Path path() const {
    Path path{{}, closed_};
    const auto append = [&](const Piece& piece) {
      append_between(piece, path.pieces.empty() ? start(piece) : end(path.pieces.back()), end(piece), path.pieces);
    };
    for (std::size_t i = 0; i < rulers_.size(); ++i) {
      const Setbacks head = *corners_[i].setbacks(*radii_[i]), tail = *corners_[after(i)].setbacks(*radii_[after(i)]);
      if (std::max(head[0], head[1]) > crumb) append(corners_[i].arc(*radii_[i], head));
      if (1 - tail[0] - head[1] <= crumb) continue;
      const double length = rulers_[i].length();
      for (const Piece& piece : rulers_[i].stretch(head[1] * length, (1 - tail[0]) * length).pieces) append(piece);
    }
    if (closed_ && end(path.pieces.back()) != start(path.pieces.front())) {
      const Piece last = std::move(path.pieces.back());
      path.pieces.pop_back();
      append_between(last, start(last), start(path.pieces.empty() ? last : path.pieces.front()), path.pieces);
    }
    return path;
  }

 private:
  std::size_t before(std::size_t i) const { return (i + rulers_.size() - 1) % rulers_.size(); }
  std::size_t after(std::size_t i) const { return (i + 1) % rulers_.size(); }

  /// The greatest radius up to which this holds.
  double greatest(const auto& fits) const {
    if (fits(radius_)) return radius_;
    double too_large = radius_;
    while (!fits(too_large / 2)) {
      too_large /= 2;
      if (too_large < crumb * radius_) return 0;
    }
    return too_large * bisect({0.5, 1}, [&](double share) { return fits(share * too_large); }).yes;
  }

  /// How far the corners at a side's ends that are still growing can grow.
  double room_of(std::size_t side) const {
    return greatest([&](double radius) {
      const auto head = corners_[side].setbacks(radii_[side].value_or(radius));
      const auto tail = corners_[after(side)].setbacks(radii_[after(side)].value_or(radius));
      return head && tail && (*head)[1] + (*tail)[0] <= 1 + crumb / 1024;
    });
  }

  /// What is least stops first: a corner that can be no larger by itself, or both at the ends of a side that is full.
  void grow() {
    struct Stop {
      double radius;
      std::size_t index;
      bool is_side;
      auto operator<=>(const Stop&) const = default;
    };
    std::priority_queue<Stop, std::vector<Stop>, std::greater<>> stops;
    std::vector<double> rooms(rulers_.size());
    for (std::size_t i = 0; i < rulers_.size(); ++i) {
      if (!radii_[i])
        stops.push({greatest([&](double radius) { return corners_[i].setbacks(radius).has_value(); }), i, false});
      stops.push({rooms[i] = room_of(i), i, true});
    }
    const auto stop = [&](std::size_t corner, double radius) {
      if (radii_[corner]) return;
      radii_[corner] = corners_[corner].setbacks(radius) ? radius : 0;
      for (const std::size_t side : {before(corner), corner}) {
        if (radius < radius_ && !(radii_[side] && radii_[after(side)]))
          stops.push({rooms[side] = room_of(side), side, true});
      }
    };
    while (!stops.empty()) {
      const Stop next = stops.top();
      stops.pop();
      if (next.is_side && next.radius != rooms[next.index]) continue;
      stop(next.index, next.radius);
      if (next.is_side) stop(after(next.index), next.radius);
    }
  }

  bool closed_;
  double radius_;
  std::vector<Ruler> rulers_;
  std::vector<Corner> corners_;
  std::vector<std::optional<double>> radii_;  // nothing while it grows
};

}  // namespace

std::optional<Path> filleted(const Path& path, double radius) {
  const std::vector<Path> sides = is_unbounded(path) || radius == 0 ? std::vector<Path>() : sides_of(path);
  if (sides.size() < (path.closed ? 1U : 2U)) return std::nullopt;
  return Rounding(sides, path.closed, radius).path();
}

}  // namespace planeflow::geometry::ornament
