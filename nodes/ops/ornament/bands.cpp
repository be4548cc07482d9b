// Nodes that give curves a width: outline and weave.
#include <fmt/core.h>

#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/written.hpp"
#include "nodes/geometry/ornament/weave.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/outline.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Point;

ValuePtr run_outline(Context& node) {
  const auto& input = node.input<CurvesValue>();
  geometry::bounded_paths(input.curves(), "outline");
  const geometry::Box box = input.bounds();
  auto [curves, too_thin] = outlined(input.curves(), Canvas{box}.default_stroke_width(), get_tolerance(node, box));
  if (too_thin > 0) {
    node.warn(
        "in",
        fmt::format(
            "strokes too thin to have two sides at their size are left out: {}; `style` can give them a `stroke_width`",
            too_thin));
  }
  return make_curves(std::move(curves), input.page());
}

std::string places(std::span<const Point> points) {
  return fmt::format("{}{}", written(points[0]),
                     points.size() > 1 ? fmt::format(" and {} more", points.size() - 1) : "");
}

ValuePtr run_weave(Context& node) {
  const geometry::Curves& curves = get_curves(node);
  const geometry::ornament::Bands bands{node.number("width"), node.number("gap"), node.flag("flip")};
  geometry::ornament::Weave woven = geometry::ornament::weave(curves, bands, get_tolerance(node, bounds(curves)));
  if (!woven.overlaps.empty())
    node.warn("in",
              fmt::format("strands run along each other from {}, and are not woven there", places(woven.overlaps)));
  if (!woven.lapses.empty()) {
    node.warn("in", fmt::format("a strand cannot go over and under in turn at {}, as another ends inside the weave; "
                                "lengthen that, or join its ends",
                                places(woven.lapses)));
  }
  if (!woven.cramps.empty()) {
    node.warn("width", fmt::format("two bands meet again before they have parted, which leaves a notch at {}; make "
                                   "`width` smaller, or move the crossings apart",
                                   places(woven.cramps)));
  }
  if (woven.stretches.empty() && woven.knots > 0)
    node.warn("width", "the bands hide each other wholly; make `width` or `gap` smaller");
  return make_curves(std::move(woven.stretches));
}

}  // namespace

void add_band_nodes(Registry& registry) {
  registry.add(
      {.op = "outline",
       .family = family::ornament,
       .help = "Each stroke as a region that is filled in its colour, by its own width, caps, joins, dashes and "
               "arrows. Fills stay. A stroke with no width of its own is 1/500 of the input's size wide.",
       .result = &CurvesValue::kind,
       .keys = {curves_key("in", "The curves."), tolerance_key("How far the outlines may be from the true ones.")},
       .run = run_outline,
       .also_known_as = {"stroke_to_path", "expand", "expand_stroke", "thicken"}});
  registry.add(
      {.op = "weave",
       .family = family::ornament,
       .help = "Bands along the curves, over and under in turn along every subpath, at its own crossings too. There "
               "is a shape for each visible stretch, in its subpath's style. Where more than two meet, or two only "
               "touch, the one that was under before comes on top; an end goes under.",
       .result = &CurvesValue::kind,
       .keys = {curves_key("in", "The strands."),
                Key::number("width", "Of the bands. At 0 they are the broken lines of a knot diagram.").at_least(0),
                Key::number("gap", "How far a stretch stops short of the band above it.").at_least(0).by_default(0),
                Key::flag("flip", "Whether to swap over and under."),
                tolerance_key(
                    "How far the bands may be from the true ones, and how near crossings must be to count as one.")},
       .run = run_weave,
       .also_known_as = {"knot", "interlace", "braid", "plait"}});
}

}  // namespace planeflow::nodes
