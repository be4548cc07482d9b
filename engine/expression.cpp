// Running a compiled expression on doubles.
#include "engine/expression.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "engine/key.hpp"
#include "engine/language/scope.hpp"
#include "engine/noise.hpp"

namespace planeflow::engine {
namespace {

/// Users' pictures depend on these very numbers, so this function may never change. Each seed goes through one round of
/// SplitMix64 (Steele, Lea and Flood, "Fast splittable pseudorandom number generators").
double seeded_random(std::span<const double> seeds) {
  std::uint64_t state = 0;
  for (const double seed : seeds) {
    if (std::isnan(seed)) return seed;
    state = (state ^ std::bit_cast<std::uint64_t>(seed + 0.0)) + 0x9e3779b97f4a7c15;
    state = (state ^ state >> 30) * 0xbf58476d1ce4e5b9;
    state = (state ^ state >> 27) * 0x94d049bb133111eb;
    state ^= state >> 31;
  }
  return static_cast<double>(state >> 11) * 0x1p-53;
}

double floored_modulo(double a, double b) {
  const double rest = std::fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

}  // namespace

int Expression::Step::operands() const {
  if (op >= Op::random) return static_cast<int>(index);
  return op < Op::negate ? 0 : op < Op::add ? 1 : op < Op::select ? 2 : 3;
}

double Expression::Step::apply(const double* operands) const {
  const double* x = operands;
  // clang-format off
  switch (op) {
    case Op::constant: case Op::variable: return constant;
    case Op::negate: return -x[0];
    case Op::logical_not: return x[0] == 0;
    case Op::sin: return std::sin(x[0]);
    case Op::cos: return std::cos(x[0]);
    case Op::tan: return std::tan(x[0]);
    case Op::asin: return std::asin(x[0]);
    case Op::acos: return std::acos(x[0]);
    case Op::atan: return std::atan(x[0]);
    case Op::sqrt: return std::sqrt(x[0]);
    case Op::exp: return std::exp(x[0]);
    case Op::log: return std::log(x[0]);
    case Op::abs: return std::abs(x[0]);
    case Op::floor: return std::floor(x[0]);
    case Op::ceil: return std::ceil(x[0]);
    case Op::round: return std::round(x[0]);
    case Op::add: return x[0] + x[1];
    case Op::subtract: return x[0] - x[1];
    case Op::multiply: return x[0] * x[1];
    case Op::divide: return x[0] / x[1];
    case Op::modulo: return floored_modulo(x[0], x[1]);
    case Op::power: return std::pow(x[0], x[1]);
    case Op::atan2: return std::atan2(x[0], x[1]);
    case Op::min: return std::isnan(x[1]) ? x[1] : std::min(x[0], x[1]);
    case Op::max: return std::isnan(x[1]) ? x[1] : std::max(x[0], x[1]);
    case Op::hypot: return std::hypot(x[0], x[1]);
    case Op::less: return x[0] < x[1];
    case Op::less_equal: return x[0] <= x[1];
    case Op::greater: return x[0] > x[1];
    case Op::greater_equal: return x[0] >= x[1];
    case Op::equal: return x[0] == x[1];
    case Op::not_equal: return x[0] != x[1];
    case Op::logical_and: return x[0] != 0 && x[1] != 0;
    case Op::logical_or: return x[0] != 0 || x[1] != 0;
    case Op::select: return x[0] != 0 ? x[1] : x[2];
    case Op::random: return seeded_random({x, index});
    case Op::noise: return noise({x, index});
  }
  // clang-format on
  return constant;
}

Expression::Expression() : steps_(1), stack_size_(1) {}

Expression::Expression(std::vector<Step> steps) : steps_(std::move(steps)) {
  int size = 0;
  for (const Step& step : steps_) {
    if (step.operands() > size) throw std::invalid_argument("a step of the expression lacks operands");
    size += 1 - step.operands();
    stack_size_ = std::max(stack_size_, size);
  }
  if (size != 1) throw std::invalid_argument("an expression must leave one number");
}

Expression Expression::parse(std::string_view text, std::span<const std::string> variables) {
  Document document{.source = {"", std::string(text)}};
  document.take_literally(Document::Kind::plain);
  const Scope no_params;
  try {
    return Term{document.root(), &no_params}.expression({variables});
  } catch (const Mistake& mistake) {
    throw TextError(mistake.what(), mistake.diagnostic.remark.place.offset);
  }
}

bool Expression::uses(std::uint32_t variable) const {
  return std::any_of(steps_.begin(), steps_.end(),
                     [&](const Step& step) { return step.op == Op::variable && step.index == variable; });
}

double Expression::operator()(std::span<const double> variables) const {
  constexpr int usual_size = 16;
  std::array<double, usual_size> small{};
  std::vector<double> large(stack_size_ > usual_size ? stack_size_ : 0);
  double* top = large.empty() ? small.data() : large.data();
  for (const Step& step : steps_) {
    top -= step.operands();
    if (step.op == Op::variable && step.index >= variables.size())
      throw std::invalid_argument("a variable has no value");
    *top = step.op == Op::variable ? variables[step.index] : step.apply(top);
    ++top;
  }
  return top[-1];
}

}  // namespace planeflow::engine
