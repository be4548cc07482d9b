#include "engine/noise.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "engine/expression.hpp"

namespace planeflow::engine {
namespace {

using Vector = std::array<double, 3>;

/// Far from all simple fractions.
constexpr Vector shift{0.381966011250105, 0.414213562373095, 0.732050807568877};

/// In one dimension any slope in [-1, 1]; in more, a direction.
Vector slope_at(const Vector& corner, std::size_t dimensions) {
  constexpr Expression::Step random{Expression::Op::random, 4};
  Vector slope{};
  double squared_length = 0;
  for (std::size_t axis = 0; axis < dimensions; ++axis) {
    const std::array seeds{corner[0], corner[1], corner[2], static_cast<double>(3 * dimensions + axis)};
    slope[axis] = 2 * random.apply(seeds.data()) - 1;
    squared_length += slope[axis] * slope[axis];
  }
  if (dimensions == 1 || squared_length == 0) return slope;
  for (double& part : slope) part /= std::sqrt(squared_length);
  return slope;
}

using Slopes = std::array<Vector, 8>;

/// At the corners of a cell. Drawing them is most of the work, and a curve asks about few cells many times.
const Slopes& slopes_around(const Vector& cell, std::size_t dimensions) {
  struct Known {
    Vector cell;
    std::size_t dimensions;
    Slopes slopes;
  };
  thread_local std::array<Known, 32> recent{};
  const double mixed = cell[0] + 5 * cell[1] + 13 * cell[2];
  Known& known =
      recent[std::abs(mixed) < 0x1p62 ? static_cast<std::size_t>(static_cast<std::int64_t>(mixed)) % recent.size() : 0];
  if (known.dimensions == dimensions && known.cell == cell) return known.slopes;
  known = {cell, dimensions, {}};
  for (unsigned bits = 0; bits < 1U << dimensions; ++bits) {
    Vector corner = cell;
    for (std::size_t axis = 0; axis < dimensions; ++axis) corner[axis] += bits >> axis & 1;
    known.slopes[bits] = slope_at(corner, dimensions);
  }
  return known.slopes;
}

/// The blend, or one of its derivatives.
double blend_at(double u, int order) {
  // clang-format off
  switch (order) {
    case 0: return u * u * u * (u * (6 * u - 15) + 10);
    case 1: return 30 * u * u * (u - 1) * (u - 1);
    case 2: return 60 * u * (u - 1) * (2 * u - 1);
    case 3: return 360 * u * (u - 1) + 60;
    case 4: return 720 * u - 360;
    case 5: return 720;
    default: return 0;
  }
  // clang-format on
}

/// The most that the magnitudes of a derivative of the near and the far weight add up to.
double weights_bound(int order) {
  constexpr std::array<double, 6> bounds{1, 2 * 1.875, 2 * 5.774, 2 * 60, 2 * 360, 2 * 720};
  return static_cast<std::size_t>(order) < bounds.size() ? bounds[order] : 0;
}

/// Of the weight along one axis: the derivative that is asked for, and its order times the one below it.
struct Weight {
  double own = 1, lower = 0;
};

/// Leibniz's rule: a derivative of a plane times a weight for each axis.
double blended(double height, const Vector& slope, Weight x, Weight y, Weight z) {
  return (height * x.own + slope[0] * x.lower) * y.own * z.own +
         x.own * (slope[1] * y.lower * z.own + slope[2] * y.own * z.lower);
}

/// Of a cell, by its dimensions.
constexpr std::array diagonals{0.0, 1.0, std::numbers::sqrt2, std::numbers::sqrt3};

double scaled(double sum, std::size_t dimensions) { return sum * 2 / diagonals[dimensions]; }

}  // namespace

double noise(std::span<const double> at) { return noise_derivative(at, {}); }

double noise_cell(std::size_t axis, double coordinate) { return std::floor(coordinate + shift[axis]); }

double noise_derivative(std::span<const double> at, NoiseOrders orders) {
  const std::size_t dimensions = std::min(at.size(), shift.size());
  Vector cell{}, within{};
  for (std::size_t axis = 0; axis < dimensions; ++axis) {
    if (!std::isfinite(at[axis])) return std::numeric_limits<double>::quiet_NaN();
    cell[axis] = noise_cell(axis, at[axis]);
    within[axis] = at[axis] + shift[axis] - cell[axis];
  }
  const Slopes& slopes = slopes_around(cell, dimensions);
  std::array<std::array<Weight, 2>, 3> weights{};  // of the near and the far corners
  for (std::size_t axis = 0; axis < dimensions; ++axis) {
    const int order = orders[axis];
    const Weight far{blend_at(within[axis], order), order * blend_at(within[axis], order - 1)};
    weights[axis] = {Weight{(order == 0 ? 1 : 0) - far.own, (order == 1 ? 1 : 0) - far.lower}, far};
  }
  double sum = 0;
  for (unsigned bits = 0; bits < 1U << dimensions; ++bits) {
    const unsigned x = bits & 1, y = bits >> 1 & 1, z = bits >> 2;
    const Vector& slope = slopes[bits];
    const double height = slope[0] * (within[0] - x) + slope[1] * (within[1] - y) + slope[2] * (within[2] - z);
    sum += blended(height, slope, weights[0][x], weights[1][y], weights[2][z]);
  }
  return orders == NoiseOrders{} ? std::clamp(scaled(sum, dimensions), -1.0, 1.0) : scaled(sum, dimensions);
}

double noise_bound(std::size_t dimensions, NoiseOrders orders) {
  if (orders[0] + orders[1] + orders[2] == 0) return 1;
  const auto weight = [&](std::size_t axis) {
    return Weight{weights_bound(orders[axis]), orders[axis] * weights_bound(orders[axis] - 1)};
  };
  return scaled(blended(diagonals[dimensions], {1, 1, 1}, weight(0), weight(1), weight(2)), dimensions);
}

}  // namespace planeflow::engine
