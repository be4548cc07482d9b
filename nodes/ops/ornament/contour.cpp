// The node `contour`.
#include "nodes/geometry/ornament/contour.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/written.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/values/attributes.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/field.hpp"
#include "nodes/values/formula_codec.hpp"

namespace planeflow::nodes {
namespace {

namespace ornament = geometry::ornament;

void check_contour(const Arguments& node) {
  node.require_one_of({"in", "of"});
  if (node.has("of") != node.has("box")) {
    node.fail(node.has("of") ? "of" : "box", node.has("of") ? "'of' needs a 'box' to look in, [x0, y0, x1, y1]"
                                                            : "a field has its own box; 'box' goes with 'of'");
  }
  if (node.has("box")) get_box(node, "box");
}

ValuePtr run_contour(Context& node) {
  const std::span<const double> levels = node.numbers("levels");
  const auto* field = node.input_if<FieldValue>();
  const geometry::Box box = field ? field->bounds() : get_box(node, "box");
  check_extent(node, box);
  const double tolerance = get_tolerance(node, box);
  std::optional<ornament::Relief> relief;
  if (!field) relief.emplace(to_program(node.expression("of"), node.expression("of")));
  geometry::Curves curves(levels.size());
  std::vector<std::optional<ornament::Relief::Doubt>> doubts(levels.size());
  try {
    geometry::parallel_for(levels.size(), 1, [&](std::size_t i) {
      auto [paths, doubt] = relief ? relief->contour(box, levels[i], tolerance)
                                   : ornament::Relief::Lines{ornament::contour(field->field(), levels[i], tolerance)};
      curves[i].paths = std::move(paths);
      doubts[i] = doubt;
    });
  } catch (const geometry::Error& error) {
    node.fail("of", error.what());
  }
  for (const auto& doubt : doubts) {
    if (!doubt) continue;
    node.warn("of", fmt::format("along a jump, pole or crease, as near {}, detail under {:.2g} may be missed; give "
                                "that as `tolerance` to accept it",
                                written(doubt->near), 1.05 * doubt->size));
    break;
  }
  if (!levels.empty() &&
      std::ranges::all_of(curves, [](const geometry::Shape& shape) { return shape.paths.empty(); })) {
    node.warn("levels", fmt::format("the {} crosses none of these levels in its box, so there are no lines",
                                    field ? "field" : "expression"));
  }
  set_attributes(curves, {levels.size(), {{"level", AttributeColumn::Form::number, {levels.begin(), levels.end()}}}});
  return make_curves(std::move(curves));
}

}  // namespace

void add_contour_node(Registry& registry) {
  registry.add(
      {.op = "contour",
       .family = family::ornament,
       .help = "The lines on which a field, or an expression in a box, has some levels. There is a shape for each "
               "level, with the attribute `level`; a line that leaves the box is open. Of an expression, every loop "
               "wider than the tolerance is found.",
       .result = &CurvesValue::kind,
       .keys = {Key::numbers("levels", "One or several."), Key::input("in", "A field.", {&FieldValue::kind}).optional(),
                Key::expression("of", "Instead, a number for each point `p`, as in `noise(p.x / 40, p.y / 40)`.", {})
                    .of_point("p")
                    .optional(),
                box_key("box", "Where to look, with `of`: `[x0, y0, x1, y1]`.").optional(),
                tolerance_key("How far the lines may be from the true ones.")},
       .check = check_contour,
       .run = run_contour,
       .adds_attributes = true,
       .also_known_as = {"isolines", "isoline", "implicit", "marching_squares", "contours"}});
}

}  // namespace planeflow::nodes
