#include "nodes/geometry/formula/enclose.hpp"

#include <optional>

#include "nodes/geometry/formula/noise.hpp"

namespace planeflow::geometry::formula {
namespace {

using enum Regularity;

bool is_whole(const Enclosure& a) { return a.regularity == constant && a.range.low == std::floor(a.range.low); }

/// Of a function that is smooth inside its domain and continuous at its ends.
Regularity on_domain(Interval a, Interval domain) {
  if (!a.meets(domain)) return undefined;
  const bool inside = a.low > domain.low && (a.high < domain.high || domain.high == infinity);
  return inside ? smooth : continuous;
}

Enclosure smooth_unless(bool may_break, Interval range) { return plain(range, may_break ? unknown : smooth); }

Enclosure steps(double low, double high) { return plain({low, high}, low == high ? constant : unknown); }

Enclosure truth(bool surely, bool possibly) { return steps(surely ? 1 : 0, possibly ? 1 : 0); }

Enclosure power(Interval base, const Enclosure& exponent) {
  const Interval range = pow(base, exponent.range);
  if (is_whole(exponent)) return smooth_unless(exponent.range.low < 0 && base.contains(0), range);
  if (base.low < 0 && exponent.regularity == unknown) return plain(Interval::everything(), unknown);
  const Regularity regularity = on_domain(base, {0, infinity});
  return plain(range, regularity == continuous && exponent.range.low <= 0 ? unknown : regularity);
}

Enclosure angle(const Enclosure& y, const Enclosure& x) {
  const bool runs_along_cut = y.regularity == constant && y.range.low == 0 && x.range.high < 0;
  if (runs_along_cut) return plain(std::atan2(y.range.low, -1.0), x.regularity == unknown ? unknown : constant);
  return smooth_unless(meets_branch_cut(y.range, x.range), atan2(y.range, x.range));
}

/// The range of an operation, and how regular it is if its operands are smooth.
Enclosure by_intervals(Operation operation, const Enclosure& first, const Enclosure& second) {
  const Interval a = first.range, b = second.range;
  // clang-format off
  switch (operation) {
    case Operation::negate: return plain(-a, smooth);
    case Operation::square: return plain(square(a), smooth);
    case Operation::sqrt: return plain(sqrt(a), on_domain(a, {0, infinity}));
    case Operation::exp: return plain(exp(a), smooth);
    case Operation::log: return plain(log(a), on_domain(a, {0, infinity}));
    case Operation::sin: return plain(sin(a), smooth);
    case Operation::cos: return plain(cos(a), smooth);
    case Operation::tan: return smooth_unless(!tan(a).is_bounded(), tan(a));
    case Operation::asin: return plain(asin(a), on_domain(a, {-1, 1}));
    case Operation::acos: return plain(acos(a), on_domain(a, {-1, 1}));
    case Operation::atan: return plain(atan(a), smooth);
    case Operation::abs: return plain(abs(a), a.contains(0) ? continuous : smooth);
    case Operation::floor: return steps(std::floor(a.low), std::floor(a.high));
    case Operation::round: return steps(std::round(a.low), std::round(a.high));
    case Operation::add: return plain(a + b, smooth);
    case Operation::subtract: return plain(a - b, smooth);
    case Operation::multiply: return plain(a * b, smooth);
    case Operation::divide: return smooth_unless(b.contains(0), a / b);
    case Operation::power: return power(a, second);
    case Operation::atan2: return angle(first, second);
    case Operation::min: return plain(min(a, b), continuous);
    case Operation::max: return plain(max(a, b), continuous);
    case Operation::less: return truth(a.high < b.low, a.low < b.high);
    case Operation::less_equal: return truth(a.high <= b.low, a.low <= b.high);
    case Operation::equal: return truth(a.width() == 0 && b.width() == 0 && a.low == b.low, a.meets(b));
    default: return plain({0, 1}, unknown);  // a seed that varies, and what is drawn with it
  }
  // clang-format on
}

Expansion expand_power(Interval a, double exponent) {
  const Interval middle = a.middle(), n = exponent;
  const auto lowered = [&](double by) { return exponent == std::floor(exponent) ? Interval(exponent - by) : n - by; };
  return {pow(middle, n), n * pow(middle, lowered(1)), n * lowered(1) * pow(a, lowered(2))};
}

/// `image` is the function's range over `a`.
std::optional<Expansion> expand(Operation operation, Interval a, Interval image) {
  const Interval m = a.middle();
  const auto arcsine_slope = [](Interval x) { return 1 / sqrt(1 - square(x)); };
  // clang-format off
  switch (operation) {
    case Operation::square: return Expansion{square(m), 2 * m, 2};
    case Operation::sqrt: return Expansion{sqrt(m), 0.5 / sqrt(m), -0.25 / (a * image)};
    case Operation::exp: return Expansion{exp(m), exp(m), image};
    case Operation::log: return Expansion{log(m), 1 / m, -1 / square(a)};
    case Operation::sin: return Expansion{sin(m), cos(m), -image};
    case Operation::cos: return Expansion{cos(m), -sin(m), -image};
    case Operation::tan: return Expansion{tan(m), 1 + square(tan(m)), 2 * image * (1 + square(image))};
    case Operation::asin: return Expansion{asin(m), arcsine_slope(m), a * pow(arcsine_slope(a), 3)};
    case Operation::acos: return Expansion{acos(m), -arcsine_slope(m), -a * pow(arcsine_slope(a), 3)};
    case Operation::atan: return Expansion{atan(m), 1 / (1 + square(m)), -2 * a / square(1 + square(a))};
    default: return std::nullopt;
  }
  // clang-format on
}

AffineForm composed(Operation operation, const AffineForm& a, Interval range, Interval image) {
  const std::optional<Expansion> f = range.is_bounded() ? expand(operation, range, image) : std::nullopt;
  return f ? compose(*f, a, range) : AffineForm{image, 0};
}

AffineForm quotient(const Enclosure& a, const Enclosure& b) {
  const Interval m = b.range.middle();
  return a.form * compose({1 / m, -1 / square(m), 2 / (b.range * square(b.range))}, b.form, b.range);
}

AffineForm power_form(const Enclosure& base, const Enclosure& exponent, Interval image) {
  if (exponent.regularity == constant) {
    return compose(expand_power(base.range, exponent.range.low), base.form, base.range);
  }
  const AffineForm logarithm = exponent.form * composed(Operation::log, base.form, base.range, log(base.range));
  return composed(Operation::exp, logarithm, intersection(logarithm.range(), log(image)), image);
}

/// Away from the branch cut, atan2 is an arctangent of one quotient or the other, plus a constant.
AffineForm angle_form(const Enclosure& y, const Enclosure& x) {
  const auto arctangent = [](const AffineForm& a) { return composed(Operation::atan, a, a.range(), atan(a.range())); };
  if (y.range.contains(0)) return arctangent(quotient(y, x));
  return AffineForm{std::copysign(2.0, y.range.low) * atan(Interval(1)), 0} - arctangent(quotient(x, y));
}

/// Of an operation that is smooth over its bounded operands.
AffineForm by_forms(Operation operation, const Enclosure& a, const Enclosure& b, Interval image) {
  // clang-format off
  switch (operation) {
    case Operation::negate: return -a.form;
    case Operation::abs: return a.range.low > 0 ? a.form : -a.form;
    case Operation::add: return a.form + b.form;
    case Operation::subtract: return a.form - b.form;
    case Operation::multiply: return a.form * b.form;
    case Operation::divide: return quotient(a, b);
    case Operation::power: return power_form(a, b, image);
    case Operation::atan2: return angle_form(a, b);
    default: return composed(operation, a.form, a.range, image);
  }
  // clang-format on
}

Enclosure selected(const Enclosure& test, const Enclosure& yes, const Enclosure& no) {
  if (test.regularity == undefined) return test;
  if (!test.range.contains(0)) return yes;
  if (test.range.width() == 0) return no;
  return plain(hull(yes.range, no.range), unknown);
}

Enclosure apply(Operation operation, const Enclosure& a, const Enclosure& b, Arithmetic arithmetic) {
  const Regularity inherited = std::max(a.regularity, b.regularity);
  if (inherited == undefined) return plain(Interval::everything(), undefined);
  if ((operation == Operation::min || operation == Operation::max) && !a.range.meets(b.range)) {
    return (a.range.low < b.range.low) == (operation == Operation::min) ? a : b;
  }
  Enclosure result = by_intervals(operation, a, b);
  if (result.regularity == constant) return result;
  if (arithmetic == Arithmetic::affine && result.regularity == smooth && a.range.is_bounded() && b.range.is_bounded()) {
    result.trim_by(by_forms(operation, a, b, result.range));
  }
  result.regularity = std::max(result.regularity, inherited);
  return result;
}

}  // namespace

PointEnclosure enclose(const Program& program, Interval t, Arithmetic arithmetic, Interval parameter) {
  const std::span<const Enclosure> results = enclose_results(program, t, arithmetic, parameter);
  return {results[program.x], results[program.y]};
}

std::span<const Enclosure> enclose_results(const Program& program, Interval t, Arithmetic arithmetic,
                                           Interval parameter) {
  thread_local std::vector<Enclosure> enclosure_scratch;
  thread_local std::vector<double> constant_scratch;
  if (enclosure_scratch.size() < program.instructions.size()) {
    enclosure_scratch.resize(program.instructions.size());
    constant_scratch.resize(program.instructions.size());
  }
  Enclosure* const results = enclosure_scratch.data();
  double* const constants = constant_scratch.data();

  const Enclosure unused;
  for (std::size_t i = 0; i < program.instructions.size(); ++i) {
    const Instruction& instruction = program.instructions[i];
    const Operation operation = instruction.operation;
    const int count = instruction.operand_count();
    const Enclosure& a = count > 0 ? results[instruction.operands[0]] : unused;
    const Enclosure& b = count > 1 ? results[instruction.operands[1]] : unused;
    const Enclosure& c = count > 2 ? results[instruction.operands[2]] : unused;
    if (operation == Operation::variable) {
      results[i] = {t, arithmetic == Arithmetic::affine ? AffineForm::variable(t) : AffineForm{t, 0}, smooth};
    } else if (operation == Operation::parameter) {
      results[i] = plain(parameter, smooth);
    } else if (operation == Operation::select) {
      results[i] = selected(a, b, c);
    } else if (a.regularity != constant || b.regularity != constant || c.regularity != constant) {
      results[i] = instruction.is_noise() ? enclose_noise(*program.chance, instruction, {a, b, c}, arithmetic)
                                          : apply(operation, a, b, arithmetic);
    } else {
      const double value = program.execute(instruction, constants, 0);
      const bool defined = std::isfinite(value) && by_intervals(operation, a, b).regularity != undefined;
      results[i] = defined ? plain(value, constant) : plain(Interval::everything(), undefined);
    }
    constants[i] = results[i].range.low;
  }
  return {results, program.instructions.size()};
}

}  // namespace planeflow::geometry::formula
