// Nodes that strew points along curves and over regions, and give points cells: sample, scatter and voronoi.
#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/ruler.hpp"
#include "nodes/geometry/curve/written.hpp"
#include "nodes/geometry/ornament/cells.hpp"
#include "nodes/geometry/ornament/scatter.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"

namespace planeflow::nodes {
namespace {

namespace ornament = geometry::ornament;
using geometry::Curves;
using geometry::Point;
using geometry::Ruler;

/// Where `sample` puts its points on one subpath: so many, a step apart, unless `at` lists them.
struct Stations {
  double count, first, step;
};

Stations stations_on(const Ruler& ruler, const Arguments& node) {
  const double length = ruler.length();
  const bool closed = ruler.path().closed;
  if (node.has("at")) return {static_cast<double>(node.numbers("at").size()), 0, 0};
  if (node.has("count")) {
    const double count = node.number("count");
    return closed       ? Stations{count, 0, length / count}
           : count == 1 ? Stations{1, length / 2, 0}
                        : Stations{count, 0, length / (count - 1)};
  }
  constexpr double slack = 1e-9;  // a spacing that divides the length reaches the end
  const double steps = length / node.number("spacing");
  return {closed ? std::max(1.0, std::ceil(steps * (1 - slack))) : std::floor(steps * (1 + slack)) + 1, 0,
          node.number("spacing")};
}

ValuePtr run_sample(Context& node) {
  const Curves& curves = get_curves(node);
  geometry::bounded_paths(curves, "length to sample");
  std::vector<Point> points;
  std::vector<AttributeRow> rows;
  const bool inherits = has_attributes(curves);
  using enum AttributeColumn::Form;
  AttributeColumn angle{"angle", number}, along{"along", number}, fraction{"fraction", number}, curve{"curve", index};
  const std::span<const double> fractions = node.numbers("at");
  double subpath = -1;
  for (const geometry::Shape& shape : curves) {
    for (const geometry::Path& path : shape.paths) {
      ++subpath;
      if (path.pieces.empty()) continue;
      const Ruler ruler(path);
      const Stations stations = stations_on(ruler, node);
      if (const double total = static_cast<double>(points.size()) + stations.count;
          total > geometry::max_pieces / 3.0) {
        node.fail(node.has("count") ? "count" : "spacing",
                  fmt::format("this would make {:.3g} points, past the limit of {}", total, geometry::max_pieces / 3));
      }
      const std::size_t first = points.size(), end = first + static_cast<std::size_t>(stations.count);
      points.resize(end);
      for (AttributeColumn* column : {&angle, &along, &fraction, &curve}) column->values.resize(end, subpath);
      if (inherits) rows.resize(end, style_or_default(shape.style).attributes);
      geometry::parallel_for(end - first, 512, [&](std::size_t k) {
        const double distance = fractions.empty()
                                    ? std::min(stations.first + static_cast<double>(k) * stations.step, ruler.length())
                                    : fractions[k] * ruler.length();
        const geometry::Heading heading = ruler.heading_at(distance);
        points[first + k] = heading.at;
        angle.values[first + k] = std::atan2(heading.tangent.y + 0.0, heading.tangent.x) / geometry::pi * 180;
        along.values[first + k] = distance;
        fraction.values[first + k] = distance > 0 ? distance / ruler.length() : 0;
      });
    }
  }
  AttributeTable own = inherits ? tabulated(rows) : AttributeTable{points.size()};
  return make_points(std::move(points), with_findings(std::move(own), {std::move(angle), std::move(along),
                                                                       std::move(fraction), std::move(curve)}));
}

const Curves& get_bounded_region(const Context& node, std::string_view key) {
  geometry::bounded_paths(get_region(node, key), "inside");
  return get_region(node, key);
}

ValuePtr run_scatter(Context& node) {
  const Curves& region = get_bounded_region(node, "in");
  const auto seed = static_cast<std::uint64_t>(node.integer("seed"));
  const char* key = node.has("count") ? "count" : "spacing";
  try {
    std::vector<Point> points = node.has("count") ? ornament::scatter_freely(region, node.integer("count"), seed)
                                                  : ornament::scatter_apart(region, node.number("spacing"), seed);
    if (points.empty() && !region.empty() && node.number(key) > 0)
      node.warn("in", "these curves enclose nothing, so there are no points; `sample` puts points along curves");
    return make_points(std::move(points));
  } catch (const geometry::Error& error) {
    node.fail(key, error.what());
  }
}

ValuePtr run_voronoi(Context& node) {
  const auto& sites = node.input<PointsValue>();
  const Curves& region = get_bounded_region(node, "inside");
  ornament::Cells cells = ornament::voronoi_cells(sites.points(), region, get_tolerance(node, bounds(region)));
  const auto is_empty = [](const geometry::Shape& shape) { return shape.paths.empty(); };
  if (!cells.shapes.empty() && std::ranges::all_of(cells.shapes, is_empty)) {
    node.warn("inside", "these curves enclose nothing, so all cells are empty");
  } else if (!cells.doubles.empty()) {
    const std::size_t first = cells.doubles.front(), more = cells.doubles.size() - 1;
    node.warn("in", fmt::format("point {}, at {}, lies on another, so its cell is empty{}", first,
                                written(sites.points()[first]), more > 0 ? fmt::format("; so do {} more", more) : ""));
  }
  for (std::size_t i = 0; i < cells.shapes.size(); ++i) cells.shapes[i].style = sites.style(i);
  set_attributes(cells.shapes, with_findings(sites.attributes(), {}));
  return make_curves(std::move(cells.shapes));
}

}  // namespace

void add_strewing_nodes(Registry& registry) {
  registry.add(
      {.op = "sample",
       .family = family::ornament,
       .help = "Points along each subpath, by arc length. Give one of `count`, `spacing` and `at`. Each point has its "
               "shape's attributes, the curve's `angle` there in degrees, its distance `along` the subpath, that as a "
               "`fraction`, and the subpath's index as `curve`.",
       .result = &PointsValue::kind,
       .keys = {curves_key("in", "The curves."),
                Key::integer("count", "So many, evenly: with both ends of an open subpath, or its middle alone.")
                    .at_least(1)
                    .optional(),
                Key::number("spacing", "One at the start, and one after each such length.").above(0).optional(),
                Key::numbers("at", "Fractions of the length.").at_least(0).at_most(1).count_at_least(1).optional()},
       .check = [](const Arguments& node) { node.require_one_of({"count", "spacing", "at"}); },
       .run = run_sample,
       .adds_attributes = true,
       .also_known_as = {"resample", "divide", "distribute"}});
  registry.add(
      {.op = "scatter",
       .family = family::ornament,
       .help = "Points strewn over a region. Give `spacing` or `count`. They are the same in every release.",
       .result = &PointsValue::kind,
       .keys = {curves_key("in", "The region."),
                Key::number("spacing",
                            "Evenly: no two are nearer, and no disc of twice this radius in the region is empty.")
                    .above(0)
                    .optional(),
                Key::integer("count", "So many, each placed by chance alone.").at_least(0).optional(),
                Key::integer("seed", "Another gives other points.").by_default(0)},
       .check = [](const Arguments& node) { node.require_one_of({"spacing", "count"}); },
       .run = run_scatter,
       .also_known_as = {"stipple", "poisson", "random", "sprinkle"}});
  registry.add({.op = "voronoi",
                .family = family::ornament,
                .help = "For each point, the part of a region that is nearest to it. The shapes are in the points' "
                        "order, with their styles and attributes. That of a doubled point, or of a cell outside the "
                        "region, is empty.",
                .result = &CurvesValue::kind,
                .keys = {points_key("in", "The points."), curves_key("inside", "The region."),
                         tolerance_key("How near to the region's outline the cells end.")},
                .run = run_voronoi,
                .also_known_as = {"cells", "thiessen", "shatter"}});
}

}  // namespace planeflow::nodes
