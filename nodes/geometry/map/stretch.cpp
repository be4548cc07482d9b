#include "nodes/geometry/map/stretch.hpp"

namespace planeflow::geometry::map {
namespace {

/// Whether the ray from the arc's centre through `p` meets the arc.
bool in_sector(const Stretch& arc, Point p) {
  const Point from = arc.a - arc.center, to = arc.b - arc.center, ray = p - arc.center;
  return dot(from + to, ray) > 0 && arc.radius * cross(from, ray) >= 0 && arc.radius * cross(ray, to) >= 0;
}

}  // namespace

double Stretch::sweep() const {
  return straight() ? 0 : 2 * std::asin(std::clamp(geometry::distance(a, b) / (2 * radius), -1.0, 1.0));
}

double Stretch::bulge() const { return straight() ? 0 : bulge_of_arc(radius, sweep()); }

Point Stretch::bulge_moment(Point origin) const {
  if (straight()) return {};
  // About the centre, a circular segment's moment is its chord's length cubed over 12.
  return bulge() * (center - origin) - dot(b - a, b - a) / 12 * perpendicular(b - a);
}

Point Stretch::nearest(Point p) const {
  if (straight()) return a + project_on_segment(p, a, b) * (b - a);
  if (in_sector(*this, p)) return center + std::abs(radius) * normalized(p - center);
  return dot(p - a, p - a) <= dot(p - b, p - b) ? a : b;
}

double Stretch::x_at(double y) const {
  if (straight()) return a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
  const double half_chord = std::sqrt(std::max(0.0, (radius - (y - center.y)) * (radius + (y - center.y))));
  const double x = center.x + std::copysign(half_chord, radius * (b.y - a.y));
  return std::clamp(x, std::min(a.x, b.x), std::max(a.x, b.x));
}

void Stretch::crossings(Point p, Point q, std::vector<double>& parameters) const {
  const Point along = q - p;
  if (straight()) {
    const double side_a = cross(along, a - p), side_b = cross(along, b - p);
    if (side_a == side_b || std::min(side_a, side_b) > 0 || std::max(side_a, side_b) < 0) return;
    const double t = cross(a - p, b - a) / (side_b - side_a);
    if (t >= 0 && t <= 1) parameters.push_back(t);
    return;
  }
  const double squared_length = dot(along, along), foot = dot(center - p, along) / squared_length;
  const Point off = p + foot * along - center;
  const double half_width = std::sqrt((radius * radius - dot(off, off)) / squared_length);  // NaN if they miss
  for (const double t : {foot - half_width, foot + half_width}) {
    if (t >= 0 && t <= 1 && in_sector(*this, p + t * along)) parameters.push_back(t);
  }
}

}  // namespace planeflow::geometry::map
