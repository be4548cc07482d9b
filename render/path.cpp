// Paths of segments, cubics and true arcs.
#include "render/path.hpp"

#include <numbers>

namespace planeflow::render {
namespace {

constexpr double turn = 2 * std::numbers::pi;

/// A cubic strays from a unit arc of sweep s, up to a quarter turn, by less than this times s^6.
constexpr double cubic_error_factor = 1.85e-5;

/// Enough for 1e-16 of the radius: more cubics than this gain nothing in doubles.
constexpr double most_cubics = 512;

}  // namespace

Arc Arc::on_principal_axes() const {
  const double shift = frame().keeps_circles() ? 0 : std::atan2(2 * dot(u, v), dot(u, u) - dot(v, v)) / 2;
  const Vec major = std::cos(shift) * u + std::sin(shift) * v, minor = std::cos(shift) * v - std::sin(shift) * u;
  const double side = cross(major, minor) < 0 ? -1 : 1;
  return {center, major, side * minor, side * (angle - shift), side * sweep};
}

bool Arc::is_whole() const { return std::abs(sweep) >= turn * (1 - 1e-14); }

Cubic Arc::as_cubic(Vec from, Vec to) const {
  const auto velocity = [this](double a) { return std::cos(a) * v - std::sin(a) * u; };
  const double handle = 4.0 / 3 * std::tan(sweep / 4);
  return {from, from + handle * velocity(angle), to - handle * velocity(angle + sweep), to};
}

int Arc::cubics_needed(double tolerance) const {
  const double widest = std::min(turn / 4, std::pow(tolerance / (cubic_error_factor * frame().stretch()), 1.0 / 6));
  return static_cast<int>(std::min(most_cubics, std::max(1.0, std::ceil(std::abs(sweep) / widest))));
}

Path Path::rectangle(const Rect& rect) {
  Path path;
  path.move_to(rect.min);
  path.line_to({rect.max.x, rect.min.y});
  path.line_to(rect.max);
  path.line_to({rect.min.x, rect.max.y});
  path.close();
  return path;
}

Path Path::circle(Vec center, double radius) {
  const Vec start = center + Vec{radius, 0};
  Path path;
  path.move_to(start);
  path.arc_to({center, {radius, 0}, {0, radius}, 0, turn}, start);
  path.close();
  return path;
}

void Path::append(const Step& step) {
  verbs_.push_back(step.verb);
  data_.insert(data_.end(), step.data, step.data + data_count(step.verb));
}

void Path::append(const Path& other) {
  verbs_.insert(verbs_.end(), other.verbs_.begin(), other.verbs_.end());
  data_.insert(data_.end(), other.data_.begin(), other.data_.end());
}

void Path::clear() {
  verbs_.clear();
  data_.clear();
}

Rect Path::hull() const {
  Rect hull;
  for_each([&](const Step& step) {
    hull.add(step.to);
    if (step.verb == Verb::cubic) {
      for (const Vec p : step.cubic()) hull.add(p);
    } else if (step.verb == Verb::arc) {
      const Arc arc = step.arc();
      if (std::abs(arc.sweep) <= turn / 4) {  // it lies between its chord and where its end tangents meet
        const Vec middle = arc.at_angle(arc.angle + arc.sweep / 2) - arc.center;
        hull.add(arc.center + 1 / std::cos(arc.sweep / 2) * middle);
      } else {
        const Vec extent{norm({arc.u.x, arc.v.x}), norm({arc.u.y, arc.v.y})};
        hull.add(Rect{arc.center - extent, arc.center + extent});
      }
    }
  });
  return hull;
}

}  // namespace planeflow::render
