// Nodes that enclose curves and measure from them: strip_tree, strips, measure and distance_field.
#include "nodes/geometry/distance/measurement.hpp"
#include "nodes/ops/distance/keys.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/values/field.hpp"
#include "nodes/values/strips.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Box;
using geometry::Curves;

enum class Take : std::uint8_t { chords, rectangles };
const Choices<Take> takes{{"chords", Take::chords}, {"rectangles", Take::rectangles}};

std::optional<std::uint32_t> get_level(const Arguments& node) {
  return node.has("level") ? std::optional<std::uint32_t>(node.integer("level")) : std::nullopt;
}

ValuePtr run_strips(Context& node) {
  const auto& trees = node.input<StripsValue>();
  const auto level = get_level(node);
  const Take take = takes.get(node, "take");
  Curves result;
  auto next = trees.nodes().begin();
  for (const geometry::Shape& source : static_cast<const CurvesValue&>(*trees.curves()).outlines()) {
    if (take == Take::chords) result.push_back({{}, source.rule, source.style});
    const StylePtr unpainted = with_attributes(nullptr, style_or_default(source.style).attributes);
    for (const geometry::Path& path : source.paths) {
      if (path.pieces.empty()) continue;
      geometry::Path chords{.closed = path.closed};
      const auto next_root =
          std::find_if(next + 1, trees.nodes().end(), [](const auto& below) { return below.level == 0; });
      for (; next != next_root; ++next) {
        if (!next->is_on(level)) continue;
        const geometry::distances::Strip& strip = next->strip;
        chords.pieces.emplace_back(
            geometry::Bezier{chords.pieces.empty() ? strip.from : end(chords.pieces.back()), strip.to});
        if (take == Take::rectangles) result.push_back({{geometry::polyline(strip.corners(), true)}, {}, unpainted});
      }
      if (take == Take::chords) result.back().paths.push_back(std::move(chords));
    }
  }
  return make_curves(std::move(result));
}

ValuePtr run_strip_tree(Context& node) {
  const Curves& curves = get_curves(node);
  return std::make_shared<const StripsValue>(
      node.value("in"), geometry::distances::strip_trees(curves, get_tolerance(node, geometry::bounds(curves))),
      get_level(node));
}

ValuePtr run_measure(Context& node) {
  const SiteCurves sites = get_sites(node);
  const Curves& curves = *sites;
  const std::vector<geometry::Point>& points = get_points(node, "at");
  AttributeColumn distance{"distance", AttributeColumn::Form::number}, nearest{"nearest", AttributeColumn::Form::pair},
      inside{"inside", AttributeColumn::Form::flag};
  for (const auto& found : geometry::distances::measure(curves, points)) {
    distance.values.push_back(found.nearest.distance);
    nearest.values.insert(nearest.values.end(), {found.nearest.at.x, found.nearest.at.y});
    inside.values.push_back(found.inside ? 1 : 0);
  }
  return make_points(points, with_findings(node.input<PointsValue>("at").attributes(),
                                           {std::move(distance), std::move(nearest), std::move(inside)}));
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
  const SiteCurves sites = node.flag("signed") ? get_solid_sites(node) : get_sites(node);
  const Curves& curves = *sites;
  const Box box = get_box(node, "box");
  check_extent(node, box);
  const auto [width, height] = get_size(node);
  const bool is_signed = node.flag("signed");
  FieldColors colors{{}, is_signed, static_cast<std::uint32_t>(node.integer("bands"))};
  for (const std::string& color : node.texts("palette")) colors.palette.push_back(to_color(color));
  if (colors.palette.empty()) colors.palette = FieldColors::default_palette(is_signed);
  const geometry::distances::Sign sign =
      is_signed ? geometry::distances::Sign::negative_inside : geometry::distances::Sign::none;
  return std::make_shared<const FieldValue>(geometry::distances::distance_field(curves, box, width, height, sign),
                                            std::move(colors));
}

}  // namespace

void add_measuring_nodes(Registry& registry) {
  registry.add({.op = "strip_tree",
                .family = family::distance,
                .help = "Nested rectangles that hold each subpath. Where curves are wanted, it gives its curves.",
                .result = &StripsValue::kind,
                .keys = {curves_key("in", "The curves."), tolerance_key("The greatest width of a leaf."),
                         Key::integer("level", "Draw the rectangles this deep, 0 being the root; else the leaves.")
                             .at_least(0)
                             .optional()},
                .run = run_strip_tree});
  registry.add(
      {.op = "strips",
       .family = family::distance,
       .help = "One level of a strip tree, as curves.",
       .result = &CurvesValue::kind,
       .keys = {Key::input("in", "A `strip_tree`.", {&StripsValue::kind}),
                takes.key("take", "The chords, joined and styled as their curves are; or a shape for each rectangle."),
                Key::integer("level",
                             "The strips this deep, 0 being the root, with the leaves that are less deep. By default "
                             "all the leaves.")
                    .at_least(0)
                    .optional()},
       .run = run_strips});
  registry.add({.op = "measure",
                .family = family::distance,
                .help = "The points asked about, each with its `distance` from the curves, their `nearest` point, and "
                        "whether it is `inside` them.",
                .result = &PointsValue::kind,
                .keys = {sites_key("in", "Curves, or points."), points_key("at", "Where to measure from.")},
                .run = run_measure,
                .adds_attributes = true});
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

}  // namespace planeflow::nodes
