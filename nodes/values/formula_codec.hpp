// Formulas from the engine's expressions, and to bytes and back.
#pragma once

#include "engine/bytes.hpp"
#include "engine/expression.hpp"
#include "nodes/geometry/curve/formula_piece.hpp"
#include "nodes/geometry/formula/program.hpp"

namespace planeflow::nodes {

/// Of two expressions in one variable, or in two: the second is the parameter.
geometry::formula::Program to_program(const engine::Expression& x, const engine::Expression& y);

void write_formula(engine::Writer& out, const geometry::Formula& formula);
std::shared_ptr<const geometry::Formula> read_formula(engine::Reader& in);

}  // namespace planeflow::nodes
