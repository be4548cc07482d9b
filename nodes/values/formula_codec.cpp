#include "nodes/values/formula_codec.hpp"

#include "engine/noise.hpp"
#include "nodes/geometry/formula/formula.hpp"

namespace planeflow::nodes {
namespace {

using engine::Expression;
using geometry::formula::Operation;
using geometry::formula::ProgramBuilder;
using geometry::formula::Register;

double draw_random(std::span<const double> seeds) {
  return Expression::Step{Expression::Op::random, static_cast<std::uint32_t>(seeds.size())}.apply(seeds.data());
}

constexpr geometry::formula::Chance chance{draw_random, engine::noise_derivative, engine::noise_bound,
                                           engine::noise_cell};

/// Geometry has fewer operations than the expression language, and spells the others in those.
Register translate(const Expression::Step& step, std::span<const Register> operands, ProgramBuilder& out) {
  using Op = Expression::Op;
  using enum Operation;
  const Register zero = out.constant(0), one = out.constant(1);
  const Register a = !operands.empty() ? operands[0] : 0, b = operands.size() > 1 ? operands[1] : 0;
  const Register c = operands.size() > 2 ? operands[2] : 0;
  const auto truth = [&](Register of) { return out.apply(select, of, one, zero); };
  // clang-format off
  switch (step.op) {
    case Op::constant: return out.constant(step.constant);
    case Op::variable: return step.index == 0 ? out.variable() : out.apply(parameter);
    case Op::negate: return out.apply(negate, a);
    case Op::logical_not: return out.apply(select, a, zero, one);
    case Op::sin: return out.apply(sin, a);
    case Op::cos: return out.apply(cos, a);
    case Op::tan: return out.apply(tan, a);
    case Op::asin: return out.apply(asin, a);
    case Op::acos: return out.apply(acos, a);
    case Op::atan: return out.apply(atan, a);
    case Op::sqrt: return out.apply(sqrt, a);
    case Op::exp: return out.apply(exp, a);
    case Op::log: return out.apply(log, a);
    case Op::abs: return out.apply(abs, a);
    case Op::floor: return out.apply(floor, a);
    case Op::ceil: return out.apply(negate, out.apply(floor, out.apply(negate, a)));
    case Op::round: return out.apply(round, a);
    case Op::add: return out.apply(add, a, b);
    case Op::subtract: return out.apply(subtract, a, b);
    case Op::multiply: return out.apply(multiply, a, b);
    case Op::divide: return out.apply(divide, a, b);
    case Op::modulo: return out.apply(subtract, a, out.apply(multiply, b, out.apply(floor, out.apply(divide, a, b))));
    case Op::power: return out.apply(power, a, b);
    case Op::atan2: return out.apply(atan2, a, b);
    case Op::min: return out.apply(min, a, b);
    case Op::max: return out.apply(max, a, b);
    case Op::hypot: return out.apply(sqrt, out.apply(add, out.apply(square, a), out.apply(square, b)));
    case Op::less: return out.apply(less, a, b);
    case Op::less_equal: return out.apply(less_equal, a, b);
    case Op::greater: return out.apply(less, b, a);
    case Op::greater_equal: return out.apply(less_equal, b, a);
    case Op::equal: return out.apply(equal, a, b);
    case Op::not_equal: return out.apply(select, out.apply(equal, a, b), zero, one);
    case Op::logical_and: return out.apply(select, a, truth(b), zero);
    case Op::logical_or: return out.apply(select, a, one, truth(b));
    case Op::select: return out.apply(select, a, b, c);
    case Op::noise: return out.apply(std::array{noise1, noise2, noise3}.at(operands.size() - 1), a, b, c);
    case Op::random: break;
  }
  // clang-format on
  Register seeds = zero;
  for (const Register operand : operands) seeds = out.apply(seed, operand, seeds);
  return out.apply(random, seeds);
}

Register translate(const Expression& expression, ProgramBuilder& out) {
  std::vector<Register> stack;
  for (const Expression::Step& step : expression.steps()) {
    const Register result = translate(step, std::span(stack).last(step.operands()), out);
    stack.resize(stack.size() - step.operands());
    stack.push_back(result);
  }
  return stack.back();
}

}  // namespace

geometry::formula::Program to_program(const Expression& x, const Expression& y) {
  ProgramBuilder builder;
  const Register of_x = translate(x, builder), of_y = translate(y, builder);
  return builder.finish(of_x, of_y, &chance);
}

void write_formula(engine::Writer& out, const geometry::Formula& formula) {
  const auto& compiled = dynamic_cast<const geometry::formula::ProgramFormula&>(formula);
  out.array(compiled.program().instructions);
  out.put(compiled.program().x);
  out.put(compiled.program().y);
  out.put(compiled.domain());
}

std::shared_ptr<const geometry::Formula> read_formula(engine::Reader& in) {
  geometry::formula::Program program{in.array<geometry::formula::Instruction>(), in.get<Register>(), in.get<Register>(),
                                     &chance};
  return std::make_shared<const geometry::formula::ProgramFormula>(std::move(program),
                                                                   in.get<geometry::formula::Interval>());
}

}  // namespace planeflow::nodes
