#include "tests/geometry/snap/checker.hpp"

#include <optional>
#include <set>

#include <boost/multiprecision/cpp_int.hpp>
#include <fmt/core.h>

namespace planeflow::test {
namespace {

using geometry::snap::Edge;
using geometry::snap::end_time;
using geometry::snap::Pixel;
using geometry::snap::Time;
using geometry::snap::time_bits;
using geometry::snap::Urcurve;
using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// Curves are scaled up so that this many halvings are exact. What is undecided by then counts as broken.
constexpr int deepest = 56;

struct Exact {
  Integer x, y;

  friend bool operator==(const Exact& a, const Exact& b) { return a.x == b.x && a.y == b.y; }
  friend Exact operator-(const Exact& a, const Exact& b) { return {a.x - b.x, a.y - b.y}; }
};
using Curve = std::vector<Exact>;

Integer cross(const Exact& a, const Exact& b) { return a.x * b.y - a.y * b.x; }
Integer dot(const Exact& a, const Exact& b) { return a.x * b.x + a.y * b.y; }

std::array<Curve, 2> halves(Curve tail) {
  Curve head{tail.front()};
  for (std::size_t n = tail.size() - 1; n > 0; --n) {
    for (std::size_t i = 0; i < n; ++i) tail[i] = {(tail[i].x + tail[i + 1].x) >> 1, (tail[i].y + tail[i + 1].y) >> 1};
    head.push_back(tail.front());
  }
  return {head, tail};
}

bool in_box_of(const Curve& curve, const Exact& p) {
  const auto any = [&](const auto& test) { return std::any_of(curve.begin(), curve.end(), test); };
  return any([&](const Exact& c) { return c.x <= p.x; }) && any([&](const Exact& c) { return c.x >= p.x; }) &&
         any([&](const Exact& c) { return c.y <= p.y; }) && any([&](const Exact& c) { return c.y >= p.y; });
}

/// Pixels of 2^bits units a side.
struct Scale {
  std::size_t bits;

  Exact center(Pixel p) const { return {Integer(2LL * p.x + 1) << (bits - 1), Integer(2LL * p.y + 1) << (bits - 1)}; }
  Pixel pixel(const Exact& p) const { return {static_cast<int>(p.x >> bits), static_cast<int>(p.y >> bits)}; }
  Curve curve(const Edge& edge) const {
    Curve result;
    for (const Pixel p : edge.points) result.push_back(center(p));
    return result;
  }
};

Scale scale_for(const Urcurve& urcurve) {
  return {urcurve.pixels.bits + (urcurve.points.size() - 1) * (time_bits + deepest)};
}

/// In the units of scale_for().
Curve part(const Urcurve& urcurve, Time from, Time to) {
  const std::size_t degree = urcurve.points.size() - 1;
  Curve result;
  for (std::size_t i = 0; i <= degree; ++i) {
    Curve row;
    for (const auto p : urcurve.points) row.push_back({p.x, p.y});
    for (std::size_t n = degree; n > 0; --n) {
      const Time t = n <= i ? to : from, s = end_time - t;
      for (std::size_t k = 0; k < n; ++k) row[k] = {row[k].x * s + row[k + 1].x * t, row[k].y * s + row[k + 1].y * t};
    }
    result.push_back({row[0].x << degree * deepest, row[0].y << degree * deepest});
  }
  return result;
}

bool stays_in(const Curve& curve, Pixel pixel, Scale scale, int depth = 0) {
  const auto inside = [&](const Exact& p) { return scale.pixel(p) == pixel; };
  if (std::all_of(curve.begin(), curve.end(), inside)) return true;
  if (!inside(curve.front()) || !inside(curve.back()) || depth == deepest) return false;
  const auto [head, tail] = halves(curve);
  return stays_in(head, pixel, scale, depth + 1) && stays_in(tail, pixel, scale, depth + 1);
}

/// Either each control point has moved to its pixel's centre, or all lie within half a pixel of a straight edge.
bool within_half_a_pixel(const Curve& curve, const Edge& edge, Scale scale) {
  if (edge.points.size() > 2) {
    return std::equal(curve.begin(), curve.end(), edge.points.begin(), edge.points.end(),
                      [&](const Exact& p, Pixel pixel) { return scale.pixel(p) == pixel; });
  }
  const Curve ends = scale.curve(edge);
  const Exact chord = ends[1] - ends[0];
  const Integer reach = (abs(chord.x) + abs(chord.y)) << (scale.bits - 1);
  return scale.pixel(curve.front()) == edge.points[0] && scale.pixel(curve.back()) == edge.points[1] &&
         std::all_of(curve.begin(), curve.end(), [&](const Exact& p) {
           return in_box_of(ends, scale.center(scale.pixel(p))) && abs(cross(chord, p - ends[0])) <= reach;
         });
}

/// How often the curve crosses the ray from `p` towards +x, counted with signs; nothing if it runs through `p`.
std::optional<int> ray_crossings(const Curve& curve, const Exact& p, int depth = 0) {
  if (!in_box_of(curve, p)) {
    return curve.front().x > p.x ? static_cast<int>(curve.back().y > p.y) - static_cast<int>(curve.front().y > p.y) : 0;
  }
  if (depth == deepest) return std::nullopt;
  const auto [head, tail] = halves(curve);
  const auto first = ray_crossings(head, p, depth + 1), second = first ? ray_crossings(tail, p, depth + 1) : first;
  return second ? std::optional(*first + *second) : second;
}

/// Whether the loop out along the urcurve and back along the edge does not wind around the point.
bool same_side(const Curve& before, const Curve& after, const Exact& p) {
  int winding = 0;
  for (const Curve& leg : {before, Curve{before.back(), after.back()}, Curve(after.rbegin(), after.rend()),
                           Curve{after.front(), before.front()}}) {
    const auto crossings = ray_crossings(leg, p);
    if (!crossings) return false;
    winding += *crossings;
  }
  return winding == 0;
}

/// Whether a line with this normal runs between the hulls, and the curves have only allowed points in common on it.
/// A curve that does not lie in a side of its hull touches that side with its ends at most.
bool parted_by(const Exact& normal, const Curve& a, const Curve& b, const Curve& allowed) {
  const auto range = [&](const Curve& curve) {
    std::vector<Integer> levels;
    for (const Exact& p : curve) levels.push_back(dot(normal, p));
    const auto [low, high] = std::minmax_element(levels.begin(), levels.end());
    return std::pair(*low, *high);
  };
  const auto of_a = range(a), of_b = range(b);
  if (of_a.second < of_b.first || of_b.second < of_a.first) return true;
  const bool a_in_line = of_a.first == of_a.second, b_in_line = of_b.first == of_b.second;
  if ((of_a.second != of_b.first && of_b.second != of_a.first) || (a_in_line && b_in_line)) return false;
  const Curve &flatter = a_in_line ? a : b, &other = a_in_line ? b : a;
  const auto harmless = [&](const Exact& end) {
    const bool on_flatter = a_in_line || b_in_line ? dot(normal, end - flatter.front()) == 0 && in_box_of(flatter, end)
                                                   : end == flatter.front() || end == flatter.back();
    return !on_flatter || std::find(allowed.begin(), allowed.end(), end) != allowed.end();
  };
  return harmless(other.front()) && harmless(other.back());
}

bool meet_only_at(const Curve& a, const Curve& b, const Curve& allowed, int depth = 0) {
  if (parted_by({1, 0}, a, b, allowed) || parted_by({0, 1}, a, b, allowed)) return true;
  for (const Curve* curve : {&a, &b}) {
    const std::size_t last = curve->size() - 1;
    for (const auto& [i, j] : {std::pair<std::size_t, std::size_t>{0, last}, {0, 1}, {last - 1, last}}) {
      const Exact side = (*curve)[j] - (*curve)[i];
      if (parted_by({-side.y, side.x}, a, b, allowed)) return true;
    }
  }
  if (depth == deepest) return false;
  const auto [head, tail] = halves(a);
  return meet_only_at(b, head, allowed, depth + 1) && meet_only_at(b, tail, allowed, depth + 1);
}

bool simple(const Curve& curve, int depth = 0) {
  const Exact chord = curve.back() - curve.front();
  bool advances = !(chord == Exact{});
  for (std::size_t i = 1; i < curve.size(); ++i) advances = advances && dot(chord, curve[i] - curve[i - 1]) >= 0;
  if (advances || depth == deepest / 2) return advances;
  const auto [head, tail] = halves(curve);
  const bool stops = head[head.size() - 2] == head.back();
  return !stops && simple(head, depth + 1) && simple(tail, depth + 1) && meet_only_at(head, tail, {head.back()}, depth);
}

std::string describe(const Edge& edge) {
  std::string text = fmt::format("the edge of urcurve {} through", edge.urcurve);
  for (const Pixel p : edge.points) text += fmt::format(" ({}, {})", p.x, p.y);
  return text;
}

geometry::Box box_of(const Edge& edge) {
  geometry::Box box;
  for (const Pixel p : edge.points) box.add(geometry::Point{static_cast<double>(p.x), static_cast<double>(p.y)});
  return box;
}

std::string broken_walk(const Urcurve& urcurve, std::span<const Edge> edges, const std::set<Pixel>& vertices) {
  const Scale scale = scale_for(urcurve);
  Time reached = 0;
  Pixel at = urcurve.pixels.at(urcurve.points.front());
  const auto rests_until = [&](Time t) {
    return t == reached || (t > reached && stays_in(part(urcurve, reached, t), at, scale));
  };
  for (const Edge& edge : edges) {
    if (edge.urcurve != urcurve.index) continue;
    if (edge.points.front() != at || !rests_until(edge.from)) return "a gap before " + describe(edge);
    const Curve before = part(urcurve, edge.from, edge.to), after = scale.curve(edge);
    if (!within_half_a_pixel(before, edge, scale)) return describe(edge) + " has moved too far";
    const geometry::Box box = box_of(edge);
    for (const Pixel v : vertices) {
      const bool near = box.contains(geometry::Point{static_cast<double>(v.x), static_cast<double>(v.y)});
      if (near && v != edge.points.front() && v != edge.points.back() && !same_side(before, after, scale.center(v))) {
        return fmt::format("{} has swept over ({}, {})", describe(edge), v.x, v.y);
      }
    }
    reached = edge.to;
    at = edge.points.back();
  }
  return rests_until(end_time) ? "" : fmt::format("urcurve {} has lost its end", urcurve.index);
}

std::string broken_plane(std::span<const Edge> edges) {
  std::size_t degree = 1;
  for (const Edge& edge : edges) degree = std::max(degree, edge.points.size() - 1);
  const Scale scale{1 + degree * deepest};
  std::vector<geometry::Box> boxes;
  for (const Edge& edge : edges) {
    const Curve a = scale.curve(edge);
    if (!simple(a)) return describe(edge) + " is not simple";
    boxes.push_back(box_of(edge));
    for (std::size_t j = 0; j + 1 < boxes.size(); ++j) {
      if (!boxes[j].meets(boxes.back())) continue;
      const Curve b = scale.curve(edges[j]);
      if (a == b || a == Curve(b.rbegin(), b.rend())) continue;
      Curve common_ends;
      for (const Exact& end : {a.front(), a.back()}) {
        if (end == b.front() || end == b.back()) common_ends.push_back(end);
      }
      if (!meet_only_at(a, b, common_ends)) return describe(edge) + " meets " + describe(edges[j]);
    }
  }
  return "";
}

}  // namespace

std::string broken_guarantee(std::span<const Urcurve> urcurves, std::span<const Edge> edges) {
  std::set<Pixel> vertices;
  for (const Edge& edge : edges) vertices.insert({edge.points.front(), edge.points.back()});
  for (const Urcurve& urcurve : urcurves) {
    if (std::string fault = broken_walk(urcurve, edges, vertices); !fault.empty()) return fault;
  }
  return broken_plane(edges);
}

}  // namespace planeflow::test
