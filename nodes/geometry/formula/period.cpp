#include "nodes/geometry/formula/period.hpp"

#include "nodes/geometry/formula/budget.hpp"

namespace planeflow::geometry::formula {
namespace {

/// The greatest frequency of which both are whole multiples.
std::optional<double> common_measure(double a, double b) {
  constexpr int most_parts = 1000;
  for (int parts = 1; parts <= most_parts; ++parts) {
    const double multiple = b / a * parts;
    const double miss = std::abs(multiple - std::round(multiple));
    if (miss <= std::min(budget::rounding * multiple, budget::closing_gap)) return a / parts;
  }
  return std::nullopt;
}

/// In t % c the rates 1 and c / c cancel, however that quotient is rounded.
double sum_of_rates(double a, double b) { return std::abs(a + b) <= budget::rounding * std::abs(a) ? 0 : a + b; }

/// A result that is `rate` times t, plus something periodic.
struct Drift {
  double rate = 0;
  bool varies = false;
};

}  // namespace

std::optional<double> period(const Program& program) {
  const std::vector<double> constants = program.results_at(0);
  std::vector<Drift> drifts;
  std::optional<double> frequency;
  const auto repeats_at = [&](double own) {
    frequency = common_measure(frequency.value_or(std::abs(own)), std::abs(own));
    return frequency.has_value();
  };
  for (const Instruction& instruction : program.instructions) {
    std::array<Drift, 3> operands{};
    for (int k = 0; k < instruction.operand_count(); ++k) operands[k] = drifts[instruction.operands[k]];
    const auto [a, b, c] = operands;
    const auto constant_at = [&](int k) { return constants[instruction.operands[k]]; };
    Drift& result = drifts.emplace_back(Drift{0, a.varies || b.varies || c.varies});

    using enum Operation;
    const Operation operation = instruction.operation;
    if (operation == variable) {
      result = {1, true};
    } else if (a.rate == 0 && b.rate == 0 && c.rate == 0) {
      continue;
    } else if (operation == add || operation == subtract) {
      result.rate = sum_of_rates(a.rate, operation == add ? b.rate : -b.rate);
    } else if (operation == negate) {
      result.rate = -a.rate;
    } else if (operation == multiply && !(a.varies && b.varies)) {
      result.rate = a.varies ? a.rate * constant_at(1) : constant_at(0) * b.rate;
    } else if (operation == divide && !b.varies) {
      result.rate = a.rate / constant_at(1);
    } else if (operation == sin || operation == cos || operation == tan) {
      if (!repeats_at(operation == tan ? 2 * a.rate : a.rate)) return std::nullopt;
    } else if (operation == floor || operation == round) {
      result.rate = a.rate;  // stairs are a slope and a sawtooth
      if (!repeats_at(2 * pi * a.rate)) return std::nullopt;
    } else {
      return std::nullopt;
    }
  }
  if (!frequency || drifts[program.x].rate != 0 || drifts[program.y].rate != 0) return std::nullopt;
  return 2 * pi / *frequency;
}

}  // namespace planeflow::geometry::formula
