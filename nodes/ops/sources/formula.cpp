// The node `formula`.
#include "nodes/geometry/formula/formula.hpp"

#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/values/formula_codec.hpp"

namespace planeflow::nodes {
namespace {

ValuePtr run_formula(Context& node) {
  const auto t = node.numbers("t");
  geometry::Curves curves{
      geometry::formula::formula_curve(to_program(node.expression("x"), node.expression("y")), t[0], t[1])};
  check_extent(node, geometry::bounds(curves));
  return make_curves(std::move(curves));
}

}  // namespace

void add_formula_node(Registry& registry) {
  registry.add(
      {.op = "formula",
       .family = family::sources,
       .help = "The curve that two expressions in `t` trace. It is closed if its ends meet, and split where it "
               "jumps. Where it is not finite, the error names `t`.",
       .result = &CurvesValue::kind,
       .keys = {Key::expression("x", "An expression in `t`.", {"t"}),
                Key::expression("y", "An expression in `t`.", {"t"}), Key::numbers("t", "`[from, to]`.").count(2)},
       .run = run_formula});
}

}  // namespace planeflow::nodes
