// Formulas to bytes and back.
#pragma once

#include "engine/bytes.hpp"
#include "nodes/geometry/curve/formula_piece.hpp"

namespace planeflow::nodes {

void write_formula(engine::Writer& out, const geometry::Formula& formula);
std::shared_ptr<const geometry::Formula> read_formula(engine::Reader& in);

}  // namespace planeflow::nodes
