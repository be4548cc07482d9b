#include "render/outliner.hpp"

#include <numbers>

namespace planeflow::render {
namespace {

/// In pixels: how far a chord may stray from its curve. At twice this, small circles come out visibly thin.
constexpr double flatness = 0.05;

/// In pixels: a shorter chord has a direction that rounding decides.
constexpr double least_chord = 1e-7;

Vec quarter_turn(Vec a) { return {-a.y, a.x}; }

int chords_for_arc(double radius, double sweep) {
  constexpr double widest = std::numbers::pi / 4;  // keeps the area of dots smaller than a pixel
  return 1 + static_cast<int>(std::abs(sweep) / std::min(widest, std::sqrt(8 * flatness / radius)));
}

}  // namespace

void Outliner::add_corner(Vec at, bool inside_curve) {
  const Vec chord = at - corners_.back().at;
  if (dot(chord, chord) > least_chord * least_chord) corners_.push_back({at, inside_curve});
}

void Outliner::add_cubic(const Cubic& c) {
  const Vec first = c[0] - 2 * c[1] + c[2], second = c[1] - 2 * c[2] + c[3];
  const double bend = std::sqrt(std::max(dot(first, first), dot(second, second)));
  const int chords = 1 + static_cast<int>(std::sqrt(0.75 * bend / flatness));  // Wang's bound
  for (int i = 1; i < chords; ++i) add_corner(point_at(c, 1.0 * i / chords), true);
}

void Outliner::add_arc(const Arc& arc) {
  const int chords = chords_for_arc(arc.frame().stretch(), arc.sweep);
  for (int i = 1; i < chords; ++i) add_corner(arc.at_angle(arc.angle + arc.sweep * i / chords), true);
}

template <class Subpath>
void Outliner::flatten(const Path& path, const Matrix& to_pixels, double reach, const Subpath& subpath) {
  const Rect near = to_pixels.inverse().around(area_.grown(reach));
  Rect hull;
  const auto finish = [&](bool closed) {
    if (near.meets(hull)) subpath(closed);
    hull = {};
  };
  path.for_each([&](const Step& step) {
    if (step.verb == Verb::move) {
      finish(false);
      corners_.assign(1, {to_pixels(step.to)});
      return;
    }
    const Rect step_hull = step.hull();
    hull.add(step_hull);
    if (step.verb == Verb::cubic && near.meets(step_hull)) {
      add_cubic({to_pixels(step.from), to_pixels(step.data[0]), to_pixels(step.data[1]), to_pixels(step.to)});
    } else if (step.verb == Verb::arc && near.meets(step_hull)) {
      add_arc(step.arc().transformed(to_pixels));
    }
    add_corner(to_pixels(step.to), false);
    if (step.verb == Verb::close) finish(true);
  });
  finish(false);
}

void Outliner::fill(const Path& path, const Matrix& to_pixels) {
  flatten(path, to_pixels, 0, [&](bool /*closed*/) {
    Vec last = corners_.back().at;
    for (const Corner& corner : corners_) coverage_.add_edge(std::exchange(last, corner.at), corner.at);
  });
}

void Outliner::stroke(const Path& path, const Matrix& to_pixels, const Stroke& stroke, double width) {
  flatten(path, to_pixels, stroke.reach() * width / stroke.width,
          [&](bool closed) { stroke_corners(stroke, width / 2, closed); });
}

/// The left side runs forwards and the right side backwards, so that with the caps they form a loop.
void Outliner::stroke_corners(const Stroke& stroke, double radius, bool closed) {
  const std::size_t count = corners_.size();
  closed = closed && count > 2;
  const Vec chord = count > 1 ? corners_[1].at - corners_[0].at : Vec{1, 0};
  const Vec direction = 1 / norm(chord) * chord, side = radius * quarter_turn(direction);
  const Vec start = closed ? corners_[0].at + 0.5 * chord : corners_[0].at;
  Front front{start + side, start - side, direction, norm(chord)};
  for (std::size_t i = 1; i + 1 < count; ++i) turn(front, corners_[i], corners_[i + 1].at, stroke, radius);
  if (closed) turn(front, corners_.back(), corners_[1].at, stroke, radius);

  const Vec end = closed ? start : corners_.back().at;
  const Vec end_side = closed ? side : radius * quarter_turn(front.direction);
  coverage_.add_edge(front.left, end + end_side);
  coverage_.add_edge(end - end_side, front.right);
  if (closed) return;
  add_cap(end, end_side, stroke.cap);
  add_cap(start, -1 * side, stroke.cap);
}

void Outliner::turn(Front& front, const Corner& corner, Vec next, const Stroke& stroke, double radius) {
  const Vec at = corner.at;
  const double length = norm(next - at);
  const Vec direction = 1 / length * (next - at);
  const double cosine = dot(front.direction, direction), sine = cross(front.direction, direction);
  const double outwards = sine > 0 ? -1 : 1;  // +1 if the left side is the outer one
  const Vec before = outwards * radius * quarter_turn(front.direction);
  const Vec after = outwards * radius * quarter_turn(direction);
  const auto left_to = [&](Vec p) { coverage_.add_edge(std::exchange(front.left, p), p); };
  const auto right_to = [&](Vec p) { coverage_.add_edge(p, std::exchange(front.right, p)); };
  const auto outer_to = [&](Vec p) { outwards > 0 ? left_to(p) : right_to(p); };
  const auto inner_to = [&](Vec p) { outwards > 0 ? right_to(p) : left_to(p); };

  // A miter is sqrt(2 / (1 + cosine)) radii long. One that hardly stands out serves for every kind of join.
  const Join join = corner.inside_curve ? Join::round : stroke.join;
  const double limit = std::max(1 + flatness / radius, join == Join::miter ? stroke.miter_limit : 1);
  const Vec miter = 1 / (1 + cosine) * (before + after);
  if (limit * limit * (1 + cosine) >= 2) {
    outer_to(at + miter);
  } else {
    outer_to(at + before);
    if (join == Join::round) for_points_around(at, before, -outwards * std::atan2(std::abs(sine), cosine), outer_to);
    outer_to(at + after);
  }
  if (2 * radius * std::abs(sine) < (1 + cosine) * std::min(front.length, length)) {
    inner_to(at - miter);
  } else {  // the inner sides do not meet within their chords
    for (const Vec p : {at - before, at, at - after}) inner_to(p);
  }
  front.direction = direction;
  front.length = length;
}

/// From centre + from to centre - from, turning negatively.
void Outliner::add_cap(Vec centre, Vec from, Cap cap) {
  Vec last = centre + from;
  const auto edge_to = [&](Vec p) { coverage_.add_edge(std::exchange(last, p), p); };
  if (cap == Cap::round) for_points_around(centre, from, -std::numbers::pi, edge_to);
  if (cap == Cap::square) {
    edge_to(centre + from - quarter_turn(from));
    edge_to(centre - from - quarter_turn(from));
  }
  edge_to(centre - from);
}

/// The points strictly between the ends of a circular arc.
template <class Visit>
void Outliner::for_points_around(Vec centre, Vec from, double angle, const Visit& visit) const {
  const Arc arc{centre, from, quarter_turn(from)};
  const int chords = chords_for_arc(norm(from), angle);
  for (int i = 1; i < chords; ++i) visit(arc.at_angle(angle * i / chords));
}

}  // namespace planeflow::render
