// Whether a formula repeats itself.
#pragma once

#include <optional>

#include "nodes/geometry/formula/program.hpp"

namespace planeflow::geometry::formula {

/// A period, if t enters only through sines, cosines, tangents and remainders whose frequencies have a common measure.
/// It is proven but for the rounding of those frequencies, and need not be the shortest.
std::optional<double> period(const Program& program);

}  // namespace planeflow::geometry::formula
