// Nodes that find the points at given or equal distances: offset, bisector and medial_axis.
#include "nodes/geometry/distance/bisector.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/distance/medial_axis.hpp"
#include "nodes/geometry/distance/offset.hpp"
#include "nodes/geometry/distance/spurs.hpp"
#include "nodes/ops/distance/keys.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/machines/holes.hpp"
#include "nodes/values/boxes.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Box;
using geometry::Curves;

enum class Output : std::uint8_t { curves, boxes };

const Choices<Output> outputs{{"curves", Output::curves}, {"boxes", Output::boxes}};
const Choices<geometry::formula::Arithmetic> arithmetics{{"affine", geometry::formula::Arithmetic::affine},
                                                         {"interval", geometry::formula::Arithmetic::interval}};
const Choices<geometry::distances::Join> joins{{"round", geometry::distances::Join::round},
                                               {"miter", geometry::distances::Join::miter},
                                               {"bevel", geometry::distances::Join::bevel}};

bool wants_boxes(const Arguments& node) { return outputs.get(node, "output") == Output::boxes; }

const engine::ValueType* curves_or_boxes(const Arguments& node) {
  return wants_boxes(node) ? &BoxesValue::kind : &CurvesValue::kind;
}

Key output_key() {
  return outputs.key("output", "Fitted `curves`, or `boxes` proven to hold the set, every diagonal under `tolerance`.")
      .by_default("curves");
}

Key arithmetic_key() {
  return arithmetics.key("arithmetic", "How `output: boxes` encloses the curves.").by_default("affine");
}

void check_offset(const Arguments& node) {
  const auto distances = node.numbers("distance");
  if (!node.flag("solid") && std::any_of(distances.begin(), distances.end(), [](double d) { return d < 0; })) {
    node.fail("distance", "a negative distance shrinks a region; add 'solid: true'");
  }
  if (joins.get(node, "join") == geometry::distances::Join::round) return;
  if (!node.flag("solid")) node.fail("join", "miters and bevels are for the corners of a region; add 'solid: true'");
  if (wants_boxes(node)) node.fail("join", "boxes hold the points at a distance, whose joins are round; remove 'join'");
}

ValuePtr run_offset(Context& node) {
  const SiteCurves sites = node.flag("solid") ? get_solid_sites(node) : get_sites(node);
  const Curves& curves = *sites;
  if (node.flag("solid")) warn_of_lost_holes(node, "in", curves);
  const auto distances = node.numbers("distance");
  const Box extent = geometry::bounds(curves);
  for (const double distance : distances) check_extent(node, extent.grown(std::abs(distance)));
  const geometry::distances::Corners corners{joins.get(node, "join"), node.number("miter_limit")};
  const double tolerance =
      attainable_tolerance(node, extent, geometry::distances::finest_offset_tolerance(extent, distances, corners));
  if (wants_boxes(node)) {
    const auto cover =
        node.flag("solid") ? geometry::distances::cover_region_offset : geometry::distances::cover_offset;
    return std::make_shared<const BoxesValue>(cover(curves, distances, tolerance, arithmetics.get(node, "arithmetic")));
  }
  return make_curves(with_attributes_of(
      curves, node.flag("solid") ? geometry::distances::offset_region(curves, distances, corners, tolerance)
                                 : geometry::distances::offset_curves(curves, distances, tolerance)));
}

ValuePtr run_bisector(Context& node) {
  const std::array sites{get_sites(node), get_sites(node, "with")};
  const Curves &first = *sites[0], &second = *sites[1];
  const Box box = get_box(node, "box");
  check_extent(node, box);
  Box inputs = geometry::bounds(first), extent = box;
  inputs.add(geometry::bounds(second));
  extent.add(inputs);
  const double tolerance = attainable_tolerance(node, inputs, geometry::distances::finest_tolerance(extent));
  if (!wants_boxes(node)) return make_curves(geometry::distances::bisector(first, second, box, tolerance));
  return std::make_shared<const BoxesValue>(
      geometry::distances::cover_bisector(first, second, box, tolerance, arithmetics.get(node, "arithmetic")));
}

ValuePtr run_medial_axis(Context& node) {
  const Curves& region = node.input<CurvesValue>().region();
  const double tolerance = get_tolerance(node, geometry::bounds(region));
  Curves axis = geometry::distances::medial_axis(region, geometry::radians(node.number("prune")), tolerance);
  if (node.has("spurs")) axis = geometry::distances::without_spurs(axis, region, node.number("spurs"), tolerance);
  if (!region.empty() && bounds(axis).empty())
    node.warn("in", "these curves enclose nothing that is wider than the tolerance, so they have no axis");
  return make_curves(with_attributes_of(region, std::move(axis)));
}

}  // namespace

void add_equidistance_nodes(Registry& registry) {
  registry.add(
      {.op = "offset",
       .family = family::distance,
       .help =
           "The points at exactly a distance from the curves, as closed curves that need no trimming. With `solid`, "
           "shapes are regions, which grow or shrink.",
       .choose_result = curves_or_boxes,
       .results = {&CurvesValue::kind, &BoxesValue::kind},
       .keys = {sites_key("in", "Curves, or points."),
                Key::numbers("distance",
                             "One, or a list that gives a shape each. With `solid`, a negative one shrinks."),
                tolerance_key("How far the result may be from the true distance."),
                Key::flag("solid", "Offset the union of the shapes, each under its own rule."),
                joins.key("join", "With `solid`: the shape of corners.").by_default("round"),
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
                             .by_default(20),
                         Key::number("spurs",
                                     "Drop each end branch that is shorter than this many times the radius where it "
                                     "forks. What is left stays connected; 1.5 gives the centre lines of letters.")
                             .at_least(0)
                             .optional()},
                .run = run_medial_axis});
}

}  // namespace planeflow::nodes
