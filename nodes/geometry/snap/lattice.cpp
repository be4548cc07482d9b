#include "nodes/geometry/snap/lattice.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"

namespace planeflow::geometry::snap {
namespace {

constexpr int coordinate_bits = 60;
constexpr double most_pixels = 0x1p30;

/// Far above the rounding of doubles (2^7 units) and of halving, and in a direction that no drawing favours.
constexpr Vec shift{370'553, 159'157};

/// The lattice spans at least this share of the distance from the origin, so that the shift outweighs rounding.
constexpr double least_span = 1.0 / 128;

}  // namespace

Lattice::Lattice(const Box& box, double grid) : step_(grid) {
  if (!(grid > 0) || !std::isfinite(grid)) throw Error("the grid must be a positive number");
  if (const double whole = std::round(1 / grid); whole > 1 && 1 / whole == grid) {
    step_ = 1;
    divisions_ = whole;
  }
  constexpr double border = 2;  // room for the neighbours of any pixel
  const Point low = box.min * divisions_ / step_, high = box.max * divisions_ / step_;
  origin_ = {std::floor(low.x) - border, std::floor(low.y) - border};
  const double farthest = std::max({-low.x, -low.y, high.x, high.y});
  const double span = std::max(Box{origin_, high}.size() + border + 1, least_span * farthest);
  if (!(span < most_pixels)) {
    const double finest = std::max(box.size(), least_span * farthest * grid) / most_pixels;
    throw Error(fmt::format("a grid of {:g} is too fine for this drawing; use {:.1g} or more", grid, 2 * finest));
  }
  pixels_.bits = coordinate_bits - 1 - std::ilogb(span);
}

Vec Lattice::to_lattice(Point p) const {
  const Point units = (p * divisions_ / step_ - origin_) * static_cast<double>(pixels_.side());
  return Vec{static_cast<std::int64_t>(units.x), static_cast<std::int64_t>(units.y)} + pixels_.center({}) + shift;
}

Point Lattice::to_drawing(Pixel p) const {
  return (origin_ + Point{static_cast<double>(p.x), static_cast<double>(p.y)}) * step_ / divisions_;
}

}  // namespace planeflow::geometry::snap
