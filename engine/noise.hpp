// The function `noise` of expressions.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace planeflow::engine {

/// Gradient noise in one to three coordinates, after Perlin, "Improving Noise": each corner of a unit lattice has a
/// slope of length at most 1, and the planes with these slopes are blended by 6u^5 - 15u^4 + 10u^3 along each axis. It
/// is twice differentiable, and scaled by 2 / sqrt(dimensions) to lie within [-1, 1]. The lattice is shifted, since
/// the noise is 0 at its corners and loops count in whole numbers. NaN unless all coordinates are finite.
///
/// Users' pictures depend on these very numbers, so it may never change.
double noise(std::span<const double> at);

/// How often to differentiate by each coordinate.
using NoiseOrders = std::array<std::uint8_t, 3>;

/// A partial derivative. Those above the second jump at the walls of the lattice's cells.
double noise_derivative(std::span<const double> at, NoiseOrders orders);
/// At least its magnitude, anywhere.
double noise_bound(std::size_t dimensions, NoiseOrders orders);
/// The cell of the lattice, along one axis.
double noise_cell(std::size_t axis, double coordinate);

}  // namespace planeflow::engine
