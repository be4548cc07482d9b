// The node `formula`.
#include "nodes/geometry/formula/formula.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/formula/period.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/values/formula_codec.hpp"

namespace planeflow::nodes {
namespace {

namespace formula = geometry::formula;

/// A few laps may be meant, for their winding number. This many come from a range in degrees, and each would cross
/// all the others at every chord.
constexpr double most_laps = 10;

ValuePtr run_formula(Context& node) {
  formula::Program program = to_program(node.expression("x"), node.expression("y"));
  const double from = node.numbers("t")[0];
  double to = node.numbers("t")[1];
  if (const auto lap = formula::period(program); lap && std::abs(to - from) > most_laps * *lap && from + *lap != from) {
    node.warn("t",
              fmt::format("the curve repeats after {:.6g} in `t`, so this range would go over it {:.3g} times, and "
                          "it is traced once; angles in expressions are radians, and a turn is `tau`",
                          *lap, std::abs(to - from) / *lap));
    to = from + std::copysign(*lap, to - from);
  }
  try {
    geometry::Curves curves{formula_curve(std::move(program), from, to)};
    check_extent(node, geometry::bounds(curves));
    return make_curves(std::move(curves));
  } catch (const geometry::Error& error) {
    node.fail("t", error.what());
  }
}

}  // namespace

void add_formula_node(Registry& registry) {
  registry.add(
      {.op = "formula",
       .family = family::sources,
       .help = "The curve that two expressions in `t` trace. It is closed if its ends meet, and split where it "
               "jumps. Where it is not finite, the error names `t`. A curve that would be gone over more than ten "
               "times is traced once, with a warning.",
       .result = &CurvesValue::kind,
       .keys = {Key::expression("x", "An expression in `t`.", {"t"}),
                Key::expression("y", "An expression in `t`.", {"t"}), Key::numbers("t", "`[from, to]`.").count(2)},
       .run = run_formula});
}

}  // namespace planeflow::nodes
