#include "engine/noise.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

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

/// Leibniz's rule: a derivative of a plane times a weight for each axis. weight(axis, order) is a weight's own.
double blended(double height, const Vector& slope, std::size_t dimensions, NoiseOrders orders, const auto& weight) {
  const auto all_weights = [&](NoiseOrders of) {
    double product = 1;
    for (std::size_t axis = 0; axis < dimensions; ++axis) product *= weight(axis, of[axis]);
    return product;
  };
  double sum = all_weights(orders) * height;
  for (std::size_t axis = 0; axis < dimensions; ++axis) {
    if (orders[axis] == 0) continue;
    NoiseOrders lower = orders;
    --lower[axis];
    sum += orders[axis] * slope[axis] * all_weights(lower);
  }
  return sum;
}

double scaled(double sum, std::size_t dimensions) { return sum * 2 / std::sqrt(static_cast<double>(dimensions)); }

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
  double sum = 0;
  for (unsigned bits = 0; bits < 1U << dimensions; ++bits) {
    const auto far_side = [bits](std::size_t axis) { return bits >> axis & 1; };
    Vector corner = cell;
    for (std::size_t axis = 0; axis < dimensions; ++axis) corner[axis] += far_side(axis);
    const Vector slope = slope_at(corner, dimensions);
    double height = 0;
    for (std::size_t axis = 0; axis < dimensions; ++axis) height += slope[axis] * (within[axis] - far_side(axis));
    sum += blended(height, slope, dimensions, orders, [&](std::size_t axis, int order) {
      const double blend = blend_at(within[axis], order);
      return far_side(axis) != 0 ? blend : (order == 0 ? 1 : 0) - blend;
    });
  }
  return orders == NoiseOrders{} ? std::clamp(scaled(sum, dimensions), -1.0, 1.0) : scaled(sum, dimensions);
}

double noise_bound(std::size_t dimensions, NoiseOrders orders) {
  if (orders == NoiseOrders{}) return 1;
  const double diagonal = std::sqrt(static_cast<double>(dimensions));
  const auto weight = [](std::size_t /*axis*/, int order) { return weights_bound(order); };
  return scaled(blended(diagonal, {1, 1, 1}, dimensions, orders, weight), dimensions);
}

}  // namespace planeflow::engine
