// Formula curves, and the nodes that work by distance.
#include "nodes/geometry/distance/bisector.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/distance/medial_axis.hpp"
#include "nodes/geometry/distance/offset.hpp"
#include "nodes/geometry/distance/proximity.hpp"
#include "nodes/geometry/formula/formula.hpp"
#include "nodes/ops/common.hpp"
#include "nodes/ops/ops.hpp"
#include "nodes/values/boxes.hpp"
#include "nodes/values/field.hpp"
#include "nodes/values/formula_codec.hpp"
#include "nodes/values/strips.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Box;
using geometry::Curves;

ValuePtr run_formula(Context& node) {
  const auto t = node.numbers("t");
  Curves curves{geometry::formula_curve(to_program(node.expression("x"), node.expression("y")), t[0], t[1])};
  check_extent(node, geometry::bounds(curves));
  return make_curves(std::move(curves));
}

ValuePtr run_strip_tree(Context& node) {
  const Curves& curves = get_curves(node);
  const auto level = node.has("level") ? std::optional<std::uint32_t>(node.integer("level")) : std::nullopt;
  return std::make_shared<const StripsValue>(
      node.value("in"), geometry::strip_trees(curves, get_tolerance(node, geometry::bounds(curves))), level);
}

Key sites_key(std::string_view name, std::string_view help) {
  return Key::input(name, help, {&CurvesValue::kind, &PointsValue::kind});
}

/// Points come as curves of no length.
Curves get_sites(const Context& node, std::string_view key = "in") {
  const auto* points = node.input_if<PointsValue>(key);
  return points != nullptr ? geometry::as_curves(points->points()) : get_curves(node, key);
}

/// As get_tolerance(), but a default is never finer than can be met: a result may be far larger than its input.
double attainable_tolerance(Context& node, const Box& input, double finest) {
  return node.tolerance().value_or(input.size() > 0 ? std::max(geometry::default_tolerance(input), finest)
                                                    : 50 * finest);
}

ValuePtr run_measure(Context& node) {
  const Curves curves = get_sites(node);
  const std::vector<geometry::Point>& points = get_points(node, "at");
  const Box extent = geometry::bounds(curves);
  Fact distance{"distance", Fact::Form::number}, nearest{"nearest", Fact::Form::pair},
      inside{"inside", Fact::Form::flag};
  for (const auto& found :
       geometry::measure(curves, points, attainable_tolerance(node, extent, geometry::finest_tolerance(extent)))) {
    distance.values.push_back(found.nearest.distance);
    nearest.values.insert(nearest.values.end(), {found.nearest.at.x, found.nearest.at.y});
    inside.values.push_back(found.inside ? 1 : 0);
  }
  return make_points(points, {std::move(distance), std::move(nearest), std::move(inside)});
}

bool wants_boxes(const Arguments& node) { return node.text("output") == "boxes"; }

const engine::ValueType* curves_or_boxes(const Arguments& node) {
  return wants_boxes(node) ? &BoxesValue::kind : &CurvesValue::kind;
}

Key output_key() {
  return Key::choice("output", "Fitted `curves`, or `boxes` proven to hold the set, every diagonal under `tolerance`.",
                     {"curves", "boxes"})
      .by_default("curves");
}

Key arithmetic_key() {
  return Key::choice("arithmetic", "How `output: boxes` encloses the curves.", {"affine", "interval"})
      .by_default("affine");
}

geometry::Arithmetic get_arithmetic(const Arguments& node) {
  return node.text("arithmetic") == "affine" ? geometry::Arithmetic::affine : geometry::Arithmetic::interval;
}

geometry::Corners get_corners(const Arguments& node) {
  using enum geometry::Join;
  const std::string& join = node.text("join");
  return {join == "round" ? round : join == "miter" ? miter : bevel, node.number("miter_limit")};
}

void check_offset(const Arguments& node) {
  const auto distances = node.numbers("distance");
  if (!node.flag("solid") && std::any_of(distances.begin(), distances.end(), [](double d) { return d < 0; })) {
    node.fail("distance", "a negative distance shrinks a region; add 'solid: true'");
  }
  if (node.text("join") == "round") return;
  if (!node.flag("solid")) node.fail("join", "miters and bevels are for the corners of a region; add 'solid: true'");
  if (wants_boxes(node)) node.fail("join", "boxes hold the points at a distance, whose joins are round; remove 'join'");
}

ValuePtr run_offset(Context& node) {
  const Curves curves = get_sites(node);
  const auto distances = node.numbers("distance");
  const Box extent = geometry::bounds(curves);
  for (const double distance : distances) check_extent(node, extent.grown(std::abs(distance)));
  const geometry::Corners corners = get_corners(node);
  const double tolerance =
      attainable_tolerance(node, extent, geometry::finest_offset_tolerance(extent, distances, corners));
  if (wants_boxes(node)) {
    const auto cover = node.flag("solid") ? geometry::cover_region_offset : geometry::cover_offset;
    return std::make_shared<const BoxesValue>(cover(curves, distances, tolerance, get_arithmetic(node)));
  }
  return make_curves(node.flag("solid") ? geometry::offset_region(curves, distances, corners, tolerance)
                                        : geometry::offset_curves(curves, distances, tolerance));
}

ValuePtr run_bisector(Context& node) {
  const Curves first = get_sites(node), second = get_sites(node, "with");
  const Box box = get_box(node, "box");
  check_extent(node, box);
  Box inputs = geometry::bounds(first), extent = box;
  inputs.add(geometry::bounds(second));
  extent.add(inputs);
  const double tolerance = attainable_tolerance(node, inputs, geometry::finest_tolerance(extent));
  if (!wants_boxes(node)) return make_curves(geometry::bisector(first, second, box, tolerance));
  return std::make_shared<const BoxesValue>(
      geometry::cover_bisector(first, second, box, tolerance, get_arithmetic(node)));
}

ValuePtr run_medial_axis(Context& node) {
  const Curves& region = get_curves(node);
  const double tolerance = get_tolerance(node, geometry::bounds(region));
  return make_curves(geometry::medial_axis(region, geometry::radians(node.number("prune")), tolerance));
}

/// Width and height. One number is the longer side.
std::array<std::uint32_t, 2> get_size(const Arguments& node) {
  const auto size = node.numbers("size");
  const Box box = get_box(node, "box");
  if (std::any_of(size.begin(), size.end(), [](double n) { return n != std::floor(n); })) {
    node.fail("size", "'size' counts pixels, so it takes whole numbers");
  }
  const auto pixels = [](double n) { return static_cast<std::uint32_t>(std::max(1.0, std::round(n))); };
  if (size.size() == 2) return {pixels(size[0]), pixels(size[1])};
  return {pixels(size[0] * box.width() / box.size()), pixels(size[0] * box.height() / box.size())};
}

ValuePtr run_distance_field(Context& node) {
  const Curves curves = get_sites(node);
  const Box box = get_box(node, "box"), extent = geometry::bounds(curves);
  check_extent(node, box);
  const auto [width, height] = get_size(node);
  const bool is_signed = node.flag("signed");
  FieldColors colors{{}, is_signed, static_cast<std::uint32_t>(node.integer("bands"))};
  for (const std::string& color : node.texts("palette")) colors.palette.push_back(to_color(color));
  if (colors.palette.empty()) colors.palette = FieldColors::default_palette(is_signed);
  const geometry::Sign sign = is_signed ? geometry::Sign::negative_inside : geometry::Sign::none;
  const double tolerance = attainable_tolerance(node, extent, geometry::finest_tolerance(extent));
  return std::make_shared<const FieldValue>(geometry::distance_field(curves, box, width, height, sign, tolerance),
                                            std::move(colors));
}

void add_enclosure_nodes(Registry& registry) {
  registry.add(
      {.op = "formula",
       .family = family::sources,
       .help = "The curve that two expressions in `t` trace. It is closed if its ends meet, and split where it "
               "jumps. Where it is not finite, the error names `t`.",
       .result = &CurvesValue::kind,
       .keys = {Key::expression("x", "An expression in `t`.", {"t"}),
                Key::expression("y", "An expression in `t`.", {"t"}), Key::numbers("t", "`[from, to]`.").count(2)},
       .run = run_formula});
  registry.add({.op = "strip_tree",
                .family = family::distance,
                .help = "Nested rectangles that hold each subpath. Where curves are wanted, it gives its curves.",
                .result = &StripsValue::kind,
                .keys = {curves_key("in", "The curves."), tolerance_key("The greatest width of a leaf."),
                         Key::integer("level", "Draw the rectangles this deep, 0 being the root; else the leaves.")
                             .at_least(0)
                             .optional()},
                .run = run_strip_tree});
  registry.add({.op = "measure",
                .family = family::distance,
                .help = "The points asked about, each with its `distance` from the curves, their `nearest` point, and "
                        "whether it is `inside` them.",
                .result = &PointsValue::kind,
                .keys = {sites_key("in", "Curves, or points."), points_key("at", "Where to measure from.")},
                .run = run_measure});
  registry.add(
      {.op = "distance_field",
       .family = family::distance,
       .help = "The distance from the centre of each pixel of a raster, drawn in colours.",
       .result = &FieldValue::kind,
       .keys = {sites_key("in", "Curves, or points."), box_key("box", "`[x0, y0, x1, y1]`: what the raster covers."),
                Key::numbers("size", "`[width, height]` in pixels, or the longer side alone.")
                    .count(1, 2)
                    .at_least(1)
                    .at_most(32767),
                Key::flag("signed", "Measure to the outline of the shapes' union, and count the inside as negative."),
                Key::texts("palette",
                           "Colours from near to far; if `signed`, from inside through the outline to outside.")
                    .count_at_least(2)
                    .check(to_color)
                    .optional(),
                Key::integer("bands", "Steps of colour from the curves to the furthest pixel; 0 blends smoothly.")
                    .at_least(0)
                    .at_most(10000)
                    .by_default(0)},
       .check = get_size,
       .run = run_distance_field});
}

void add_equidistance_nodes(Registry& registry) {
  registry.add(
      {.op = "offset",
       .family = family::distance,
       .help =
           "The points at exactly a distance from the curves, as closed curves that need no trimming. With `solid`, "
           "shapes are regions, which grow or shrink.",
       .choose_result = curves_or_boxes,
       .results = {&CurvesValue::kind, &BoxesValue::kind},
       .keys =
           {sites_key("in", "Curves, or points."),
            Key::numbers("distance", "One, or a list that gives a shape each. With `solid`, a negative one shrinks."),
            tolerance_key("How far the result may be from the true distance."),
            Key::flag("solid", "Offset the union of the shapes, each under its own rule."),
            Key::choice("join", "With `solid`: the shape of corners.", {"round", "miter", "bevel"}).by_default("round"),
            Key::number("miter_limit", "A miter that reaches further than this many distances is bevelled.")
                .at_least(1)
                .by_default(4),
            output_key(), arithmetic_key()},
       .check = check_offset,
       .run = run_offset});
  registry.add(
      {.op = "bisector",
       .family = family::distance,
       .help = "The points of a box that are equally far from two inputs.",
       .choose_result = curves_or_boxes,
       .results = {&CurvesValue::kind, &BoxesValue::kind},
       .keys = {sites_key("in", "Curves, or points."), sites_key("with", "Other curves, or points."),
                box_key("box", "`[x0, y0, x1, y1]`: where to look."),
                tolerance_key("Half of how much the two distances may differ."), output_key(), arithmetic_key()},
       .check = [](const Arguments& node) { get_box(node, "box"); },
       .run = run_bisector});
  registry.add({.op = "medial_axis",
                .family = family::distance,
                .help = "The centre lines of a region, a subpath from each junction to the next.",
                .result = &CurvesValue::kind,
                .keys = {curves_key("in", "The region: the union of the shapes, each under its own rule."),
                         tolerance_key("How far the result may be from the true centre lines."),
                         Key::number("prune", "Drop the parts that see their two nearest points under fewer degrees.")
                             .at_least(0)
                             .at_most(180)
                             .by_default(20)},
                .run = run_medial_axis});
}

}  // namespace

void add_distance_nodes(Registry& registry) {
  add_enclosure_nodes(registry);
  add_equidistance_nodes(registry);
}

}  // namespace planeflow::nodes
