// Enclosures of noise, from its derivatives at one point and their bounds everywhere.
#pragma once

#include "nodes/geometry/formula/enclose.hpp"

namespace planeflow::geometry::formula {

/// The wall of a cell counts as a corner, since the third derivatives jump there.
Enclosure enclose_noise(const Chance& chance, const Instruction& noise, const std::array<Enclosure, 3>& operands,
                        Arithmetic arithmetic);

}  // namespace planeflow::geometry::formula
