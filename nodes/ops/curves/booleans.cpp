// Nodes that treat closed shapes as regions: boolean, hatch and occlude.
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "nodes/geometry/regions/boolean.hpp"
#include "nodes/geometry/regions/hatch.hpp"
#include "nodes/geometry/regions/visible.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/ops/machines/holes.hpp"
#include "nodes/values/map.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Curves;

const Choices<geometry::regions::BooleanMode> modes{{"union", geometry::regions::BooleanMode::either},
                                                    {"intersection", geometry::regions::BooleanMode::both},
                                                    {"difference", geometry::regions::BooleanMode::first_only},
                                                    {"xor", geometry::regions::BooleanMode::exactly_one}};

const Choices<bool> fills_are_outlined{{"outlined", true}, {"hidden", false}};

ValuePtr run_boolean(Context& node) {
  const Curves none;
  const Curves &first = get_region(node, "in"), &second = node.has("with") ? get_region(node, "with") : none;
  const auto mode = modes.get(node, "mode");
  warn_of_lost_holes(node, "in", first);
  warn_of_lost_holes(node, "with", second);
  // Bounds take a pass over all pieces, and only the default needs them.
  const geometry::Box box = node.tolerance() ? geometry::Box{} : result_bounds(first, second, mode);
  Curves result = combine(first, second, mode, get_tolerance(node, box));
  for (geometry::Shape& shape : result) shape.style = (first.empty() ? second : first).front().style;
  return make_curves(std::move(result));
}

/// Plain strokes in the colour of `fill`, or in that of unstyled curves if it is none. All else in the style stays.
StylePtr hatch_style(const StylePtr& style, const render::Paint& fill) {
  if (!style) return nullptr;
  Style plain = *style;
  plain.fill = fill;
  plain.stroke = fill.visible() ? render::Stroke{} : Style{}.stroke;
  plain.has_width = plain.stroke_first = false;
  plain.opacity = 1;
  plain.group = nullptr;
  return as_stroke(std::make_shared<const Style>(std::move(plain)));
}

ValuePtr run_hatch(Context& node) {
  Curves regions;
  const double tolerance = get_tolerance(node, as_drawable(*node.value("in")).bounds());
  if (const auto* value = node.input_if<MapValue>()) {
    const FacePaints& paints = value->paints();
    for (const StylePtr& style : paints.styles) regions.push_back({{}, {}, as_stroke(style)});
    for (geometry::map::Patch& patch : trace_patches(value->map(), paints.labels)) {
      auto& paths = regions[static_cast<std::uint32_t>(patch.label) - 1].paths;
      paths.insert(paths.end(), std::make_move_iterator(patch.outline.begin()),
                   std::make_move_iterator(patch.outline.end()));
    }
  } else {
    const Curves& curves = get_region(node, "in");
    warn_of_lost_holes(node, "in", curves);
    regions = geometry::regions::unite(curves, tolerance);
    const auto is_alike = [&](const geometry::Shape& shape) {
      return visible_fill(shape.style) == visible_fill(curves.front().style);
    };
    for (geometry::Shape& shape : regions) {
      const StylePtr& first = curves.front().style;
      shape.style = hatch_style(
          first, std::all_of(curves.begin(), curves.end(), is_alike) ? visible_fill(first) : render::Paint{});
    }
  }
  const double angle = geometry::radians(std::fmod(node.number("angle"), 360));
  for (geometry::Shape& shape : regions)
    shape.paths = geometry::regions::hatch(shape.paths, node.number("spacing"), angle, tolerance);
  std::erase_if(regions, [](const geometry::Shape& shape) { return shape.paths.empty(); });
  return make_curves(std::move(regions));
}

ValuePtr run_occlude(Context& node) {
  const auto& value = node.input<CurvesValue>();
  const double tolerance = get_tolerance(node, value.bounds());
  Curves lines = pen_lines(value.curves(), tolerance);
  if (!fills_are_outlined.get(node, "fills")) {
    for (geometry::Shape& shape : lines) {
      if (what_a_pen_draws(shape.style) == PenDraws::outline) shape.paths.clear();
    }
  }
  return make_curves(geometry::regions::occlude(as_strokes(std::move(lines)), pen_covers(value.curves()), tolerance));
}

}  // namespace

void add_boolean_nodes(Registry& registry) {
  registry.add(
      {.op = "boolean",
       .family = family::curves,
       .help =
           "The union, intersection, difference or xor of two regions, right where they touch and overlap. Each is the "
           "union of its shapes. The result is pieces of their curves, in the first shape's style.",
       .result = &CurvesValue::kind,
       .keys = {curves_key("in", "The first region."), curves_key("with", "The second; a union needs none.").optional(),
                modes.key("mode", "What to keep."), tolerance_key("How near outlines must come to count as touching.")},
       .check =
           [](const Arguments& node) {
             if (!node.has("with") && modes.get(node, "mode") != geometry::regions::BooleanMode::either)
               node.fail("mode", "this mode needs a second region: give `with`");
           },
       .run = run_boolean});
  registry.add({.op = "hatch",
                .family = family::curves,
                .help = "Parallel strokes that fill a region, or a map's coloured faces, in the colour of the fill.",
                .result = &CurvesValue::kind,
                .keys = {Key::input("in", "A region or a map.", {&CurvesValue::kind, &MapValue::kind}),
                         Key::number("spacing", "Between strokes.").above(0),
                         Key::number("angle", "Of the strokes: degrees from +x towards +y.").by_default(45),
                         tolerance_key("How near to the outline the strokes end.")},
                .run = run_hatch});
  registry.add(
      {.op = "occlude",
       .family = family::curves,
       .help = "What a pen draws of the shapes, less what later closed or filled shapes cover: hidden lines "
               "removed, for a plotter. A shared line comes out once.",
       .result = &CurvesValue::kind,
       .keys = {curves_key("in", "The shapes, bottom first."),
                fills_are_outlined.key("fills", "With `hidden`, a shape that has no stroke only hides, like a mask.")
                    .by_default("outlined"),
                tolerance_key("How near lines must come to count as one.")},
       .run = run_occlude});
}

}  // namespace planeflow::nodes
