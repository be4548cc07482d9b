#include "nodes/geometry/core/invariant.hpp"

#include <cstdlib>
#include <stdexcept>

#include <fmt/format.h>

namespace planeflow::geometry {

bool checks_invariants() {
#ifdef NDEBUG
  static const bool is_asked_for = std::getenv("PLANEFLOW_CHECK") != nullptr;
  return is_asked_for;
#else
  return true;
#endif
}

void broken_invariant(const char* claim, std::source_location where) {
  throw std::logic_error(
      fmt::format("a fault in planeflow: it is not so that {} ({}:{})", claim, where.file_name(), where.line()));
}

}  // namespace planeflow::geometry
