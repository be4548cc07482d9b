#include "render/biarc.hpp"

#include <numbers>
#include <optional>

namespace planeflow::render {
namespace {

/// The error is measured at so many steps. Between them it may be larger, but not by as much as the margin.
constexpr int error_samples = 16;
constexpr double sampling_margin = 0.9;

/// Radians. A flatter arc is a segment, if that is near enough: its centre is too far away for CAD programs.
constexpr double least_sweep = 1e-5;

Vec perpendicular(Vec v) { return {-v.y, v.x}; }
double angle_from(Vec a, Vec b) { return std::atan2(cross(a, b), dot(a, b)); }

/// Not of length 1. It is right also where a handle lies on its end.
Vec start_direction(const Cubic& c) { return (c[1] != c[0] ? c[1] : c[2] != c[0] ? c[2] : c[3]) - c[0]; }

/// From the arc's circle, by its curvature, which is well-behaved where its centre is not.
double distance_to_circle(const Bend& bend, Vec p) {
  const Vec chord = bend.to - bend.from, q = p - bend.from;
  const double length = norm(chord), sine = std::sin(bend.sweep / 2), curvature = 2 * sine / length;
  const Vec normal = 1 / length * (std::cos(bend.sweep / 2) * perpendicular(chord) + sine * chord);
  const double power = curvature * dot(q, q) / 2 - dot(normal, q);
  return std::abs(2 * power) / (1 + std::sqrt(std::max(0.0, 1 + 2 * curvature * power)));
}

double distance_to(const Bend& bend, Vec p) {
  const Vec chord = bend.to - bend.from;
  const Vec along = std::cos(bend.sweep / 2) * chord, aside = std::sin(bend.sweep / 2) * perpendicular(chord);
  const bool is_beside = dot(p - bend.from, along - aside) > 0 && dot(p - bend.to, along + aside) < 0;
  return is_beside ? distance_to_circle(bend, p) : std::min(norm(p - bend.from), norm(p - bend.to));
}

/// The two arcs with the curve's ends and tangents, and with equal chords. Nothing if it turns too far for that.
std::optional<std::array<Bend, 2>> biarc_of(const Cubic& c) {
  const Vec chord = c[3] - c[0];
  const double first = angle_from(chord, start_direction(c));
  const double last = angle_from(chord, -1 * start_direction({c[3], c[2], c[1], c[0]}));
  if (chord == Vec{} || std::max(std::abs(first), std::abs(last)) > std::numbers::pi / 2) return std::nullopt;
  const Vec joint = 0.5 * (c[0] + c[3]) + std::tan((first - last) / 4) / 2 * perpendicular(chord);
  const double middle = -(first + last) / 2;
  const auto unless_flat = [](double sweep) { return std::abs(sweep) < least_sweep ? 0 : sweep; };
  return std::array{Bend{c[0], joint, unless_flat(middle - first)}, Bend{joint, c[3], unless_flat(last - middle)}};
}

double error_of(const std::array<Bend, 2>& biarc, const Cubic& curve) {
  double error = 0;
  for (int i = 1; i < error_samples; ++i) {
    const Vec p = point_at(curve, 1.0 * i / error_samples);
    error = std::max(error, std::min(distance_to(biarc[0], p), distance_to(biarc[1], p)));
  }
  return error;
}

/// Before and after the parameter `t`.
std::array<Cubic, 2> split_at(const Cubic& c, double t) {
  const auto mix = [t](Vec a, Vec b) { return a + t * (b - a); };
  const Vec a = mix(c[0], c[1]), b = mix(c[1], c[2]), d = mix(c[2], c[3]), ab = mix(a, b), bd = mix(b, d),
            at = mix(ab, bd);
  return {Cubic{c[0], a, ab, at}, Cubic{at, bd, d, c[3]}};
}

void append_fitted(const Cubic& curve, double tolerance, int splits_left, std::vector<Bend>& out) {
  const auto biarc = biarc_of(curve);
  const double error = biarc ? error_of(*biarc, curve) / (sampling_margin * tolerance) : Rect::far;
  if (error <= 1 && (biarc->front().sweep != 0 || biarc->back().sweep != 0)) {
    out.insert(out.end(), biarc->begin(), biarc->end());
    return;
  }
  // What is left of a cusp is so small that its direction is of no account.
  constexpr double cusp_share = 1.0 / 16;
  const double size = std::max({norm(curve[1] - curve[0]), norm(curve[2] - curve[0]), norm(curve[3] - curve[0])});
  if (error <= 1 || size <= cusp_share * tolerance || splits_left == 0) {
    if (curve[0] != curve[3]) out.push_back({curve[0], curve[3]});
    return;
  }
  // The error falls with the cube of the length.
  constexpr double most_parts = 8;
  Cubic rest = curve;
  for (int parts = biarc ? static_cast<int>(std::clamp(std::ceil(std::cbrt(error)), 2.0, most_parts)) : 2; parts > 1;
       --parts) {
    const auto [head, tail] = split_at(rest, 1.0 / parts);
    append_fitted(head, tolerance, splits_left - 1, out);
    rest = tail;
  }
  append_fitted(rest, tolerance, splits_left - 1, out);
}

}  // namespace

Arc Bend::arc() const {
  const Vec center = 0.5 * (from + to) + 0.5 / std::tan(sweep / 2) * perpendicular(to - from), spoke = from - center;
  return {center, spoke, perpendicular(spoke), 0, sweep};
}

void append_biarcs(const Cubic& curve, double tolerance, std::vector<Bend>& out) {
  constexpr int most_splits = 30;
  const double rounding = 1e-12 * (norm(curve[0]) + norm(curve[1]) + norm(curve[2]) + norm(curve[3]));
  append_fitted(curve, std::max(tolerance, rounding), most_splits, out);
}

}  // namespace planeflow::render
