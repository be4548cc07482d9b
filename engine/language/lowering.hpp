// From what is left of an expression in some variables to a program of plain numbers.
#pragma once

#include "engine/expression.hpp"
#include "engine/language/object.hpp"

namespace planeflow::engine {

/// Points are taken apart into their coordinates. Throws Mistake if the result is no number, or if it needs a text or a
/// list on the way.
Expression lower(const Program& open);
/// The same for a point: its x and its y.
std::vector<Expression> lower_point(const Program& open);

}  // namespace planeflow::engine
