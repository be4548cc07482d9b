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

std::vector<Cubic> Arc::to_cubics(Vec from, Vec to, double tolerance) const {
  const double widest = std::min(turn / 4, std::pow(tolerance / (cubic_error_factor * frame().stretch()), 1.0 / 6));
  const auto count = static_cast<int>(std::min(most_cubics, std::max(1.0, std::ceil(std::abs(sweep) / widest))));
  const double step = sweep / count, handle = 4.0 / 3 * std::tan(step / 4);
  const auto handle_at = [&](double a) { return handle * (std::cos(a) * v - std::sin(a) * u); };
  std::vector<Cubic> cubics;
  for (int i = 1; i <= count; ++i) {
    const double a = angle + i * step;
    const Vec end = i == count ? to : at_angle(a);
    cubics.push_back({from, from + handle_at(a - step), end - handle_at(a), end});
    from = end;
  }
  return cubics;
}

Rect Step::hull() const {
  Rect hull{to, to};
  if (verb != Verb::move) hull.add(from);
  if (verb == Verb::cubic) {
    hull.add(data[0]);
    hull.add(data[1]);
  } else if (verb == Verb::arc) {
    const Arc a = arc();
    if (std::abs(a.sweep) <= turn / 4) {  // it lies between its chord and where its end tangents meet
      hull.add(a.center + 1 / std::cos(a.sweep / 2) * (a.at_angle(a.angle + a.sweep / 2) - a.center));
    } else {
      const Vec extent{norm({a.u.x, a.v.x}), norm({a.u.y, a.v.y})};
      hull.add(Rect{a.center - extent, a.center + extent});
    }
  }
  return hull;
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
  if (step.verb == Verb::close) return line_to(step.to);
  verbs_.push_back(step.verb);
  data_.insert(data_.end(), step.data, step.data + data_count(step.verb));
  hull_.add(step.hull());
}

void Path::append(const Path& other) {
  verbs_.insert(verbs_.end(), other.verbs_.begin(), other.verbs_.end());
  data_.insert(data_.end(), other.data_.begin(), other.data_.end());
  hull_.add(other.hull_);
}

void Path::reserve(std::size_t steps) {
  verbs_.reserve(steps);
  data_.reserve(steps * data_count(Verb::cubic));
}

void Path::add(Verb verb, std::initializer_list<Vec> data) {
  const Vec to = *std::prev(data.end());
  append(Step{verb, to, to, data.begin()});  // the true start is in the hull already
}

}  // namespace planeflow::render
