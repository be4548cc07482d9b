// Nodes that change the course of curves: fillet and warp.
#include <atomic>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/ornament/fillet.hpp"
#include "nodes/geometry/ornament/warp.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/formula_codec.hpp"
#include "nodes/values/points.hpp"

namespace planeflow::nodes {
namespace {

namespace ornament = geometry::ornament;
using geometry::Curves;

ValuePtr run_fillet(Context& node) {
  Curves curves = node.input<CurvesValue>().curves();
  const double radius = node.number("radius");
  std::atomic<bool> has_corner = false, has_ends = false;
  geometry::parallel_for(curves.size(), 8, [&](std::size_t i) {
    for (geometry::Path& path : curves[i].paths) {
      if (!path.closed) has_ends = true;
      if (std::optional<geometry::Path> rounded = ornament::filleted(path, radius)) {
        path = std::move(*rounded);
        has_corner = true;
      }
    }
  });
  if (!has_corner && has_ends && radius > 0)
    node.warn("in",
              "nothing is rounded, as a corner must lie within one subpath; join the lines, or take a map's `faces`");
  return make_curves(std::move(curves));
}

ValuePtr warp_points(const PointsValue& input, const geometry::formula::Program& map) {
  std::vector<geometry::Point> points = input.points();
  geometry::parallel_for(points.size(), 1024, [&](std::size_t i) { points[i] = ornament::warped(points[i], map); });
  return std::make_shared<const PointsValue>(std::move(points), with_findings(input.attributes(), {}), input.styles());
}

/// A gradient cannot bend, so it gets the affine map that takes the middles of the shape's bounds' sides nearly as the
/// warp does.
StylePtr with_gradients_moved(const geometry::Shape& shape, const geometry::formula::Program& map) {
  const Style& style = style_or_default(shape.style);
  if (!style.fill.gradient && !style.stroke.paint.gradient) return shape.style;
  const geometry::Box box = bounds(shape).grown(1e-3 * bounds(shape).size());
  const geometry::Point c = box.center(), left = map(box.min.x, c.y), right = map(box.max.x, c.y),
                        top = map(c.x, box.min.y), bottom = map(c.x, box.max.y);
  const geometry::Point u = (right - left) / box.width(), v = (bottom - top) / box.height(),
                        middle = (left + right + top + bottom) / 4;
  const geometry::Affine near =
      geometry::Affine{u.x, u.y, v.x, v.y, middle.x, middle.y} * geometry::Affine::translation(-c);
  if (!std::isnormal(near.determinant())) return shape.style;
  Style moved = style;
  moved.fill = style.fill.transformed(to_matrix(near));
  moved.stroke.paint = style.stroke.paint.transformed(to_matrix(near));
  return std::make_shared<const Style>(std::move(moved));
}

ValuePtr warp_curves(Context& node, const geometry::formula::Program& map) {
  const Curves& curves = get_curves(node);
  const geometry::Box rough = ornament::rough_warped_bounds(curves, map);
  check_extent(node, rough);
  Curves result = ornament::warped(curves, map, get_tolerance(node, rough));
  for (std::size_t i = 0; i < curves.size(); ++i) result[i].style = with_gradients_moved(curves[i], map);
  const auto is_closed = [](const geometry::Shape& shape) {
    return std::ranges::all_of(shape.paths, &geometry::Path::closed);
  };
  for (std::size_t i = 0; i < curves.size(); ++i) {
    if (!style_or_default(curves[i].style).fill.visible() || !is_closed(curves[i]) || is_closed(result[i])) continue;
    node.warn("to", "this jumps across a filled shape, and tears its outline open; cut the shape there first");
    break;
  }
  return make_curves(std::move(result));
}

ValuePtr run_warp(Context& node) {
  const std::span<const engine::Expression> to = node.expressions("to");
  const geometry::formula::Program map = to_program(to[0], to[1]);
  try {
    const auto* points = node.input_if<PointsValue>();
    ValuePtr result = points ? warp_points(*points, map) : warp_curves(node, map);
    check_extent(node, as_drawable(*result).bounds());
    return result;
  } catch (const geometry::Error& error) {
    node.fail("to", error.what());
  }
}

}  // namespace

void add_reshaping_nodes(Registry& registry) {
  registry.add(
      {.op = "fillet",
       .family = family::ornament,
       .help =
           "Rounds each corner by a circular arc that is tangent to both sides, straight or curved. Where there is no "
           "room, the arcs are the largest that fit.",
       .result = &CurvesValue::kind,
       .keys = {curves_key("in", "The curves."), Key::number("radius", "Of the arcs.").at_least(0)},
       .run = run_fillet,
       .also_known_as = {"round", "round_corners", "smooth", "chamfer"}});
  registry.add(
      {.op = "warp",
       .family = family::ornament,
       .help = "Moves every point of some curves, or some points, by an expression. Curves bend, and are split where "
               "it jumps. Strokes keep their widths, and gradients go along without bending.",
       .result_like = "in",
       .keys =
           {Key::input("in", "Curves, or points.", {&CurvesValue::kind, &PointsValue::kind}),
            Key::expression("to", "Where the point `p` goes, as in `p + (0, 5 * sin(p.x / 9))`.", {})
                .of_point("p")
                .giving_point(),
            Key::number(
                "tolerance",
                "How far the curves may be from the true ones. By default the graph's, else 1e-5 of the result's size.")
                .above(0)
                .optional()},
       .run = run_warp,
       .also_known_as = {"distort", "deform", "bend", "displace", "project"}});
}

}  // namespace planeflow::nodes
