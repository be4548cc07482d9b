// Paths of segments, cubics and true arcs.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "render/plane.hpp"

namespace planeflow::render {

using Cubic = std::array<Vec, 4>;

constexpr Vec point_at(const Cubic& c, double t) {
  const double s = 1 - t;
  return s * s * s * c[0] + 3 * s * s * t * c[1] + 3 * s * t * t * c[2] + t * t * t * c[3];
}

/// The points center + u cos(a) + v sin(a), for a from `angle` to `angle + sweep` (radians, at most one turn).
struct Arc {
  Vec center, u, v;
  double angle = 0;
  double sweep = 0;

  Vec at_angle(double a) const { return center + (std::cos(a) * u + std::sin(a) * v); }
  /// The map from the unit circle.
  Matrix frame() const { return {u.x, u.y, v.x, v.y, center.x, center.y}; }
  Arc transformed(const Matrix& m) const { return {m(center), m.linear()(u), m.linear()(v), angle, sweep}; }
  /// The same arc with `u` as its semi-major axis, and `v` a positive quarter turn from it.
  Arc on_principal_axes() const;
  bool is_whole() const;
  /// A chain within `tolerance` of the arc, from `from` to `to`: its ends, to the last bit.
  std::vector<Cubic> to_cubics(Vec from, Vec to, double tolerance) const;
};

enum class Verb : std::uint8_t { move, line, cubic, arc, close };

/// One command of a path, as Path::for_each shows it. A `close` leads to the start of its subpath.
struct Step {
  Verb verb;
  Vec from, to;
  const Vec* data;

  Cubic cubic() const { return {from, data[0], data[1], to}; }
  Arc arc() const { return {data[0], data[1], data[2], data[3].x, data[3].y}; }
  /// A move, or a segment of no length.
  bool is_void() const { return verb == Verb::move || (verb != Verb::cubic && verb != Verb::arc && from == to); }
  /// Contains the step, but is not tight.
  Rect hull() const;
};

/// Subpaths, each begun by move_to().
class Path {
 public:
  static Path rectangle(const Rect& rect);
  static Path circle(Vec center, double radius);

  void move_to(Vec to) { add(Verb::move, {to}); }
  void line_to(Vec to) { add(Verb::line, {to}); }
  void cubic_to(Vec first, Vec second, Vec to) { add(Verb::cubic, {first, second, to}); }
  /// The arc starts at the current point and ends at `to`.
  void arc_to(const Arc& arc, Vec to) { add(Verb::arc, {arc.center, arc.u, arc.v, {arc.angle, arc.sweep}, to}); }
  void close() { verbs_.push_back(Verb::close); }
  /// A step of another path; a `close` becomes a line.
  void append(const Step& step);
  void append(const Path& other);

  /// Room for this many steps, so that building a path allocates once.
  void reserve(std::size_t steps);

  bool empty() const { return verbs_.empty(); }
  /// Contains the path, but is not tight.
  const Rect& hull() const { return hull_; }

  /// Calls visit(step) for each command in turn.
  template <class Visit>
  void for_each(Visit&& visit) const {
    const Vec* data = data_.data();
    Vec start, current;
    for (const Verb verb : verbs_) {
      const int count = data_count(verb);
      const Vec to = verb == Verb::close ? start : data[count - 1];
      if (verb == Verb::move) start = to;
      visit(Step{verb, current, to, data});
      current = to;
      data += count;
    }
  }

 private:
  static constexpr int data_count(Verb verb) { return std::array{1, 1, 3, 5, 0}[static_cast<std::size_t>(verb)]; }

  void add(Verb verb, std::initializer_list<Vec> data);

  std::vector<Verb> verbs_;
  std::vector<Vec> data_;
  Rect hull_;
};

}  // namespace planeflow::render
