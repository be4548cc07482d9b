// Sources of plain shapes: segment, polyline, spline, bezier, rect, polygon, circle, ellipse, arc, line and ray.
#include <fmt/core.h>

#include "nodes/geometry/curve/written.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Arc;
using geometry::Bezier;
using geometry::Path;
using geometry::pi;
using geometry::Point;

/// The points of a polyline or a spline. A closed one may repeat its first point at the end.
std::span<const Point> waypoints(const Context& node) {
  const std::span points = get_points(node, "points");
  const bool repeats = node.flag("closed") && points.size() > 2 && points.front() == points.back();
  return repeats ? points.first(points.size() - 1) : points;
}

Path catmull_rom(std::span<const Point> points, bool closed) {
  const std::size_t n = points.size();
  const auto velocity = [&](std::size_t i) {
    if (!closed && i == 0) return points[1] - points[0];
    if (!closed && i == n - 1) return points[i] - points[i - 1];
    return (points[(i + 1) % n] - points[(i + n - 1) % n]) / 2;
  };
  Path path{.closed = closed};
  for (std::size_t i = 0; n > 1 && i < (closed ? n : n - 1); ++i) {
    const std::size_t j = (i + 1) % n;
    path.pieces.emplace_back(Bezier{points[i], points[i] + velocity(i) / 3, points[j] - velocity(j) / 3, points[j]});
  }
  return path;
}

Path make_bezier(const Context& node) {
  const auto& points = get_points(node, "points");
  if (points.empty()) return {};
  if (points.size() < 2 || points.size() > Bezier::max_degree + 1) {
    node.fail("points", fmt::format("a Bézier curve has 2 to {} control points, not {}; `spline` takes any number",
                                    Bezier::max_degree + 1, points.size()));
  }
  return {{Bezier(points)}};
}

/// One number for both axes, or one for each.
Point radii(const Arguments& node) {
  const auto radius = node.numbers("radius");
  return {radius.front(), radius.back()};
}

Path make_rect(const Context& node) {
  const Point at = get_point(node, "at");
  const auto box = geometry::Box::around(at, at + get_point(node, "size"));
  const Point wanted = node.has("radius") ? radii(node) : Point{};
  if (wanted.x == 0 || wanted.y == 0 || box.width() == 0 || box.height() == 0) return rectangle(box);

  // Corners shrink together until they fit, so a large radius gives half circles.
  const Point r = std::min({1.0, box.width() / 2 / wanted.x, box.height() / 2 / wanted.y}) * wanted;
  const auto inset = [](double low, double high, double by) {
    const double middle = (low + high) / 2;
    const bool side_is_gone = 2 * by >= (high - low) * (1 - 1e-12);
    return side_is_gone ? std::pair(middle, middle) : std::pair(low + by, high - by);
  };
  const auto [x0, x1] = inset(box.min.x, box.max.x, r.x);
  const auto [y0, y1] = inset(box.min.y, box.max.y, r.y);
  const Point u{r.x, 0}, v{0, r.y};
  Path path{.closed = true};
  Point pen{x0, box.min.y};
  for (const Arc& corner : {Arc{{x1, y0}, u, v, -pi / 2, pi / 2, {x1, box.min.y}, {box.max.x, y0}},
                            Arc{{x1, y1}, u, v, 0, pi / 2, {box.max.x, y1}, {x1, box.max.y}},
                            Arc{{x0, y1}, u, v, pi / 2, pi / 2, {x0, box.max.y}, {box.min.x, y1}},
                            Arc{{x0, y0}, u, v, pi, pi / 2, {box.min.x, y0}, {x0, box.min.y}}}) {
    if (pen != corner.from) path.pieces.emplace_back(Bezier{pen, corner.from});
    path.pieces.emplace_back(corner);
    pen = corner.to;
  }
  return path;
}

Path make_polygon(const Context& node) {
  const int sides = node.integer("sides"), corners = node.has("inner") ? 2 * sides : sides;
  const Point center = get_point(node, "center"), up{0, node.y_up() ? 1.0 : -1.0};
  std::vector<Point> points(corners);
  for (int i = 0; i < corners; ++i) {
    // Corners that mirror each other do so to the last bit.
    const Point turn = geometry::direction(2 * pi * (2 * i <= corners ? i : i - corners) / corners);
    points[i] = center + node.number(corners > sides && i % 2 == 1 ? "inner" : "radius") *
                             (turn.x * up + turn.y * perpendicular(up));
  }
  return polyline(points, true);
}

/// From one angle to the other, in degrees; closed if that is a whole turn or more.
Path elliptic_arc(const Context& node, double from, double to) {
  const Point r = radii(node);
  const double sweep = std::clamp(to - from, -360.0, 360.0);
  Arc arc = Arc::elliptic(get_point(node, "center"), {r.x, 0}, {0, r.y}, geometry::radians(std::fmod(from, 360)),
                          geometry::radians(sweep));
  const bool whole = std::abs(sweep) == 360;
  if (whole) arc.to = arc.from;
  if (r == Point{} || sweep == 0) return {{Bezier{arc.from, arc.from}}, whole};
  return {{arc}, whole};
}

Path make_line(const Context& node, bool ray) {
  const auto& points = get_points(node, "through");
  if (points.size() != 2) node.fail("through", fmt::format("'through' needs two points, not {}", points.size()));
  if (points[0] == points[1]) {
    node.fail("through",
              fmt::format("both points are {}, which gives no direction; move one of them", written(points[0])));
  }
  return {{geometry::Line{points[0], points[1], ray}}};
}

void add_source(Registry& registry, const char* op, const char* help, std::vector<Key> keys,
                Path (*make)(const Context&)) {
  registry.add({.op = op,
                .family = family::sources,
                .help = help,
                .result = &CurvesValue::kind,
                .keys = std::move(keys),
                .run = [make](Context& node) {
                  Path path = make(node);
                  check_extent(node, bounds(path));
                  return path.pieces.empty() ? make_curves(geometry::Curves()) : make_curves(std::move(path));
                }});
}

}  // namespace

void add_shape_nodes(Registry& registry) {
  const Key center = Key::point("center", "Its centre.");
  const Key closed = Key::flag("closed", "Whether it leads back to its first point.");
  const Key radii = Key::numbers("radius", "One radius, or `[rx, ry]`.").count(1, 2).at_least(0);

  add_source(registry, "segment", "A straight segment.",
             {Key::point("from", "Its start."), Key::point("to", "Its end.")},
             [](const Context& node) { return Path{{Bezier{get_point(node, "from"), get_point(node, "to")}}}; });
  add_source(registry, "polyline", "Segments from point to point.",
             {points_key("points", "Its corners.").count_at_least(2), closed}, [](const Context& node) {
               const auto points = waypoints(node);
               return points.size() < 2 ? Path() : polyline(points, node.flag("closed"));
             });
  add_source(registry, "spline", "A smooth curve through points. It is the uniform Catmull-Rom spline, made of cubics.",
             {points_key("points", "The points that it passes.").count_at_least(2), closed},
             [](const Context& node) { return catmull_rom(waypoints(node), node.flag("closed")); });
  add_source(registry, "bezier", "A Bézier curve of any degree up to 32.",
             {points_key("points", "Its control points.").count(2, Bezier::max_degree + 1)}, make_bezier);
  add_source(registry, "rect", "A rectangle.",
             {Key::point("at", "A corner."), Key::point("size", "`[width, height]`."),
              Key::numbers("radius", "Rounds the corners, as far as they fit: one radius, or `[rx, ry]`.")
                  .count(1, 2)
                  .at_least(0)
                  .optional()},
             make_rect);
  add_source(registry, "polygon", "A regular polygon with a corner up; or with `inner`, a star.",
             {center, Key::number("radius", "From the centre to a corner.").at_least(0),
              Key::integer("sides", "Or a star's points.").at_least(3).at_most(1e6),
              Key::number("inner", "From the centre to the notches between a star's points.").at_least(0).optional()},
             make_polygon);
  add_source(registry, "circle", "A circle.", {center, Key::number("radius", "Its radius.").at_least(0)},
             [](const Context& node) {
               const Point at = get_point(node, "center");
               return node.number("radius") > 0 ? circle(at, node.number("radius")) : Path{{Bezier{at, at}}, true};
             });
  add_source(registry, "ellipse", "An ellipse with level axes. Turn it with `transform`.", {center, radii},
             [](const Context& node) { return elliptic_arc(node, 0, 360); });
  add_source(
      registry, "arc", "An arc of a circle or an ellipse.",
      {center, radii,
       Key::numbers("angles", "`[from, to]` in degrees, from +x towards +y; backwards if `to` is the lesser.")
           .count(2)},
      [](const Context& node) { return elliptic_arc(node, node.numbers("angles")[0], node.numbers("angles")[1]); });
  add_source(registry, "line", "A line without ends. It is drawn to the page's edge.",
             {points_key("through", "Two points on it.").count(2)},
             [](const Context& node) { return make_line(node, false); });
  add_source(registry, "ray", "A line with one end. It is drawn to the page's edge.",
             {points_key("through", "Its start, and another point on it.").count(2)},
             [](const Context& node) { return make_line(node, true); });
}

}  // namespace planeflow::nodes
