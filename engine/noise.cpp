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

}  // namespace

double noise(std::span<const double> at) {
  const std::size_t dimensions = std::min(at.size(), shift.size());
  Vector cell{}, within{}, blend{};
  for (std::size_t axis = 0; axis < dimensions; ++axis) {
    if (!std::isfinite(at[axis])) return std::numeric_limits<double>::quiet_NaN();
    cell[axis] = std::floor(at[axis] + shift[axis]);
    const double u = within[axis] = at[axis] + shift[axis] - cell[axis];
    blend[axis] = u * u * u * (u * (6 * u - 15) + 10);
  }
  double sum = 0;
  for (unsigned bits = 0; bits < 1U << dimensions; ++bits) {
    Vector corner = cell;
    for (std::size_t axis = 0; axis < dimensions; ++axis) corner[axis] += bits >> axis & 1;
    const Vector slope = slope_at(corner, dimensions);
    double weight = 1, height = 0;
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
      const bool far_side = (bits >> axis & 1) != 0;
      weight *= far_side ? blend[axis] : 1 - blend[axis];
      height += slope[axis] * (far_side ? within[axis] - 1 : within[axis]);
    }
    sum += weight * height;
  }
  return std::clamp(sum * 2 / std::sqrt(static_cast<double>(dimensions)), -1.0, 1.0);
}

}  // namespace planeflow::engine
