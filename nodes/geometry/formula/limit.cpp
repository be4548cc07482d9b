// A limit is found exactly where it can be: every choice is made as at the edge, and each root whose argument may be
// 0 gets 0. That leaves forms such as 0 / 0 and 0 * log(0), whose limits are extrapolated.
#include "nodes/geometry/formula/limit.hpp"

namespace planeflow::geometry::formula {
namespace {

/// Whether an instruction's result may jump within a range, over which `enclosures` hold all results.
bool is_choice(const Instruction& instruction, std::span<const Enclosure> enclosures) {
  using enum Operation;
  const Operation operation = instruction.operation;
  if (operation == atan2) {
    return meets_branch_cut(enclosures[instruction.operands[0]].range, enclosures[instruction.operands[1]].range);
  }
  return operation == floor || operation == round || operation == random || operation == less ||
         operation == less_equal || operation == equal;
}

/// The program that makes all over `t` the choices that it makes at `edge`.
Program branch_at(double edge, const Program& program, Interval t) {
  const std::vector<double> values = program.results_at(edge);
  const std::span<const Enclosure> enclosures = enclose_results(program, t, Arithmetic::interval);
  ProgramBuilder out;
  std::vector<Register> moved(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Instruction& instruction = program.instructions[i];
    const auto [a, b, c] = instruction.operands;
    if (instruction.operation == Operation::select) {
      moved[i] = moved[values[a] != 0 ? b : c];
    } else {
      moved[i] = is_choice(instruction, enclosures) ? out.constant(values[i]) : out.copy(instruction, moved);
    }
  }
  return out.finish(moved[program.x], moved[program.y], program.chance);
}

/// The argument in a range at which an operation is infinitely steep, if there is one.
std::optional<double> steepest_argument(Operation operation, Interval argument, Interval exponent) {
  const bool is_root = operation == Operation::sqrt || (operation == Operation::power && exponent.low > 0);
  if (is_root && argument.contains(0)) return 0;
  if (operation != Operation::asin && operation != Operation::acos) return std::nullopt;
  if (argument.contains(1)) return 1;
  return argument.contains(-1) ? std::optional(-1.0) : std::nullopt;
}

/// Of a program without choices; nothing if one of its results is unbounded.
std::optional<Point> exact_limit(const Program& branch, const Neighborhood& around) {
  const std::span<const Enclosure> enclosures = enclose_results(branch, around.t, Arithmetic::affine);
  std::vector<double> results(enclosures.size());
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (!enclosures[i].range.is_bounded()) return std::nullopt;
    const Instruction& instruction = branch.instructions[i];
    const auto [a, b, c] = instruction.operands;
    // Other instructions need the argument as it is.
    const double argument = results[a];
    results[a] = steepest_argument(instruction.operation, enclosures[a].range, enclosures[b].range).value_or(argument);
    const double result = branch.execute(instruction, results.data(), around.center);
    results[a] = argument;
    results[i] = result;
  }
  return Point{results[branch.x], results[branch.y]};
}

/// Aitken's method, on three points whose distances from the seam grow by one factor. Along a power of that distance
/// the steps between them form a geometric series.
std::optional<Limit> extrapolated_limit(double edge, const Program& program, const Neighborhood& around, double far) {
  // The seam is known to a few resolutions, so the nearest point's distance is right to 0.3%. The series magnifies
  // that the more, the nearer its ratio is to 1: at the greatest, a hundredth root, to the share given.
  constexpr double nearest = 1024, factor = 32, greatest_ratio = 0.97, doubt_share = 0.05;
  const double unit = std::copysign(around.resolution, edge - around.center);
  const double origin = edge - std::copysign(std::min(std::abs(edge - around.center), 2 * around.resolution), unit);
  const auto at = [&](double distance) {
    return program(std::clamp(origin + distance * unit, around.domain.low, around.domain.high));
  };
  const Point near = at(nearest), middle = at(nearest * factor), outer = at(nearest * factor * factor);
  Limit limit{program(edge)};
  for (const auto axis : {&Point::x, &Point::y}) {
    const double step = near.*axis - middle.*axis, ratio = step / (middle.*axis - outer.*axis);
    if (ratio > 0 && ratio < greatest_ratio) {
      const double rest = step * ratio / (1 - ratio);
      limit.at.*axis = near.*axis + rest;
      limit.doubt += doubt_share * std::abs(rest);
    } else if (!(std::abs(limit.at.*axis - near.*axis) <= far)) {
      return std::nullopt;
    }
  }
  return limit;
}

}  // namespace

std::optional<Limit> limit_from(double edge, const Program& program, const Neighborhood& around, double far) {
  const std::optional<Point> exact = exact_limit(branch_at(edge, program, around.t), around);
  return exact && is_finite(*exact) ? Limit{*exact} : extrapolated_limit(edge, program, around, far);
}

}  // namespace planeflow::geometry::formula
