// Formulas to bytes and back.
#include "nodes/values/formula_codec.hpp"

#include <stdexcept>

namespace planeflow::nodes {

void write_formula(engine::Writer& /*out*/, const geometry::Formula& /*formula*/) {
  throw std::logic_error("formulas cannot be stored yet");
}

std::shared_ptr<const geometry::Formula> read_formula(engine::Reader& /*in*/) {
  throw std::logic_error("formulas cannot be stored yet");
}

}  // namespace planeflow::nodes
